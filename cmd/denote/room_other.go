//go:build !linux

package main

// watchRoom does nothing where a process cannot learn how much address space it has used.
func watchRoom() {}

// preferHugePages does nothing where a process has no say in the size of its pages.
func preferHugePages() {}
