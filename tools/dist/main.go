// Command dist builds the release archives and their checksums into dist. It runs from the tools folder.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var (
	version   = flag.String("version", "development", "the release's name")
	platforms = flag.String("platforms", "linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64", "what to build for")
)

func main() {
	flag.Parse()
	if err := release(); err != nil {
		log.Fatal(err)
	}
}

func release() error {
	if err := os.Chdir(".."); err != nil {
		return err
	}
	if err := errors.Join(os.RemoveAll("dist"), os.Mkdir("dist", 0o750)); err != nil {
		return err
	}
	var sums bytes.Buffer
	for platform := range strings.FieldsSeq(*platforms) {
		system, processor, _ := strings.Cut(platform, "/")
		name, archive, err := build(system, processor)
		if err == nil {
			err = os.WriteFile(filepath.Join("dist", name), archive, 0o644)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	fmt.Print(sums.String())
	return os.WriteFile("dist/SHA256SUMS", sums.Bytes(), 0o644)
}

func build(system, processor string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "recalled-dist-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = fmt.Sprintf("recalled-%s-%s-%s", *version, system, processor)
	dir := filepath.Join(stage, name)
	goTool := func(args ...string) ([]byte, error) {
		cmd := exec.Command("go", args...)
		cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor), os.Stderr
		return cmd.Output()
	}
	if _, err := goTool("build", "-trimpath", "-ldflags=-s -w -X main.release="+*version, "-o", dir+string(filepath.Separator), "./cmd/recalled"); err != nil {
		return "", nil, err
	}
	if err := errors.Join(writeLicences(dir, goTool), copyManual(dir)); err != nil {
		return "", nil, err
	}
	var out bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&out)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", out.Bytes(), err
	}
	compressor := gzip.NewWriter(&out)
	w := tar.NewWriter(compressor)
	err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close(), compressor.Close())
	return name + ".tar.gz", out.Bytes(), err
}

func copyManual(dir string) error {
	err := errors.Join(os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")), os.Remove(filepath.Join(dir, "docs", "docs.go")))
	for _, name := range []string{"README.md", "LICENSE", "deploy/recalled.service"} {
		text, readErr := os.ReadFile(name)
		err = errors.Join(err, readErr, os.WriteFile(filepath.Join(dir, filepath.Base(name)), text, 0o644))
	}
	return err
}
