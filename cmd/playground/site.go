package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed site
var pages embed.FS

// writeSite writes the site into dir, and returns its size. It writes nothing
// until it has made every file, and leaves the other files of dir alone.
func writeSite(ctx context.Context, dir string) (size int, err error) {
	files, err := makeSite(ctx)
	if err != nil {
		return 0, err
	}
	if old, err := os.ReadFile(filepath.Join(dir, "index.html")); err == nil && !bytes.Contains(old, []byte("<title>denote playground")) {
		return 0, fmt.Errorf("%s holds another site's index.html; name another folder", dir)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return 0, err
	}
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path+".tmp", data, 0o666); err != nil {
			_ = os.Remove(path + ".tmp")
			return 0, err
		}
		if err := os.Rename(path+".tmp", path); err != nil {
			return 0, err
		}
		size += len(data)
	}
	return size, nil
}

// makeSite returns the files of the site, by name.
func makeSite(ctx context.Context) (map[string][]byte, error) {
	module, err := goCommand(ctx, "list", "-m", "-f", "{{.Dir}}", "denote")
	if err != nil {
		return nil, fmt.Errorf("run this inside a clone of denote, with Go installed: %w", err)
	}
	goroot, err := goCommand(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	names, _ := fs.Glob(pages, "site/*") // the pattern is valid
	for _, name := range names {
		files[strings.TrimPrefix(name, "site/")], _ = pages.ReadFile(name) // it is embedded
	}
	if files["catalog.json"], err = makeCatalog(os.DirFS(filepath.Join(module, "samples"))); err != nil {
		return nil, err
	}
	// Go's own loader, which must match the compiler, and its terms.
	if files["wasm_exec.js"], err = os.ReadFile(filepath.Join(goroot, "lib", "wasm", "wasm_exec.js")); err != nil {
		return nil, err
	}
	if licence, err := os.ReadFile(filepath.Join(goroot, "LICENSE")); err == nil {
		files["wasm_exec.LICENSE.txt"] = licence
	}
	files["denote.wasm.gz"], err = buildWorker(ctx)
	return files, err
}

// buildWorker returns denote as WebAssembly. It is compressed here, and unpacked
// by the page, so that the download is small from any host.
func buildWorker(ctx context.Context) ([]byte, error) {
	scratch, err := os.MkdirTemp("", "denote-wasm")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	path := filepath.Join(scratch, "denote.wasm")
	if _, err := goCommand(ctx, "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "denote/cmd/playground/internal/worker"); err != nil {
		return nil, err
	}
	wasm, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write(wasm)
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err
}

// goCommand runs the go command for WebAssembly, and returns what it prints.
func goCommand(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0")
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		err = fmt.Errorf("go %s: %s", args[0], bytes.TrimSpace(exit.Stderr))
	}
	return strings.TrimSpace(string(out)), err
}
