//go:build !linux

package main

// watchRoom does nothing where a process cannot learn how much address space it has used.
func watchRoom() {}
