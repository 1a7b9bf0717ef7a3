// Command bundle builds the browser's files into static/dist with esbuild. It runs from the tools folder.
package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

func main() {
	if err := bundle(); err != nil {
		log.Fatal(err)
	}
}

func bundle() error {
	if err := os.Chdir(".."); err != nil {
		return err
	}
	root, err := os.Getwd()
	if err != nil {
		return err
	}
	var entries []api.EntryPoint
	// Files in subfolders of these are parts, and reach the browser through an import.
	for _, pattern := range []string{"widget/widget.ts", "web/assets/*.ts", "web/assets/*.css", "web/assets/*.svg"} {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			return err
		}
		for _, path := range paths {
			entries = append(entries, api.EntryPoint{InputPath: path, OutputPath: strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))})
		}
	}
	entries = append(entries, api.EntryPoint{InputPath: "node_modules/htmx.org/dist/htmx.min.js", OutputPath: "htmx"})
	result := api.Build(api.BuildOptions{
		AbsWorkingDir: root, EntryPointsAdvanced: entries, Outdir: "static/dist", Write: true, Bundle: true, PreserveSymlinks: true,
		Format: api.FormatIIFE, Target: api.ES2022, Charset: api.CharsetUTF8, LogLevel: api.LogLevelWarning,
		MinifyWhitespace: true, MinifyIdentifiers: true, MinifySyntax: true,
		Loader: map[string]api.Loader{".svg": api.LoaderCopy, ".min.js": api.LoaderCopy},
	})
	if len(result.Errors) > 0 {
		return errors.New("esbuild failed")
	}
	return nil
}
