// Command pack builds the npm package into sdk/dist: ESM, CommonJS, and types for each. It runs from the tools folder.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/evanw/esbuild/pkg/api"
)

func main() {
	if err := pack(); err != nil {
		log.Fatal(err)
	}
}

func pack() error {
	root, err := filepath.Abs("..")
	if err != nil {
		return err
	}
	dist := filepath.Join(root, "sdk", "dist")
	esm, cjs := filepath.Join(dist, "esm"), filepath.Join(dist, "cjs")
	if err := os.RemoveAll(dist); err != nil {
		return err
	}
	if err := declareTypes(root, esm); err != nil {
		return err
	}
	if err := os.CopyFS(cjs, os.DirFS(esm)); err != nil {
		return err
	}
	return errors.Join(
		bundle(root, esm, api.FormatESModule),
		bundle(root, cjs, api.FormatCommonJS),
		// This makes Node and TypeScript read the folder as CommonJS.
		os.WriteFile(filepath.Join(cjs, "package.json"), []byte(`{"type":"commonjs"}`+"\n"), 0o644), //nolint:gosec // It is published.
	)
}

func declareTypes(root, folder string) error {
	tsc := exec.CommandContext(context.Background(), "node", "node_modules/typescript/bin/tsc", "--project", "sdk", "--outDir", folder) //nolint:gosec // The folder is ours.
	tsc.Dir = root
	if output, err := tsc.CombinedOutput(); err != nil {
		return fmt.Errorf("tsc, which \"npm ci\" installs in the top folder: %w\n%s", err, output)
	}
	return nil
}

func bundle(root, folder string, format api.Format) error {
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: root, EntryPoints: []string{"sdk/src/index.ts", "sdk/src/react.ts"}, External: []string{"react"},
		Outdir: folder, Write: true, Bundle: true, Format: format, Platform: api.PlatformNeutral,
		Target: api.ES2022, Charset: api.CharsetUTF8, LogLevel: api.LogLevelWarning,
	})
	if len(result.Errors) > 0 {
		return errors.New("esbuild failed")
	}
	return nil
}
