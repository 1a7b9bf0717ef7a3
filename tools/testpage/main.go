// Command testpage prints a script and all that it imports as one file, for a browser test to serve.
package main

import (
	"log"
	"os"

	"github.com/evanw/esbuild/pkg/api"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: testpage SCRIPT")
	}
	result := api.Build(api.BuildOptions{
		EntryPoints: os.Args[1:], Bundle: true, Format: api.FormatIIFE, Target: api.ES2022, LogLevel: api.LogLevelWarning,
		// React checks more in development: its strict mode mounts everything twice.
		Define: map[string]string{"process.env.NODE_ENV": `"development"`},
	})
	if len(result.Errors) > 0 {
		log.Fatal("esbuild failed")
	}
	if _, err := os.Stdout.Write(result.OutputFiles[0].Contents); err != nil {
		log.Fatal(err)
	}
}
