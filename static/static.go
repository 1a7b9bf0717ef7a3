// Package static embeds and serves the files that browsers load. Their
// sources are in web/assets and widget; "make generate" rebuilds dist.
package static

//go:generate go -C ../tools run ./bundle

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"strings"
	"sync"
	"time"
)

//go:embed dist
var dist embed.FS

type asset struct {
	plain, gzipped []byte
	version        string
}

var assets = sync.OnceValue(func() map[string]asset {
	loaded := map[string]asset{}
	// Reading embedded files, and compressing into memory, cannot fail.
	names, _ := fs.Glob(dist, "dist/*")
	for _, name := range names {
		plain, _ := dist.ReadFile(name)
		var gzipped bytes.Buffer
		compressor := gzip.NewWriter(&gzipped)
		_, _ = compressor.Write(plain)
		_ = compressor.Close()
		sum := sha256.Sum256(plain)
		loaded[path.Base(name)] = asset{plain, gzipped.Bytes(), hex.EncodeToString(sum[:6])}
	}
	return loaded
})

// URL is the address of a file. It changes with the file, so browsers may keep that for good.
func URL(name string) string { return "/static/" + name + "?v=" + assets()[name].version }

// Handler serves the addresses that URL gives.
func Handler() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { serve(w, r, strings.TrimPrefix(r.URL.Path, "/static/")) })
}

// Widget serves the feed's script to pages on any site.
func Widget() http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Cross-Origin-Resource-Policy", "cross-origin")
		serve(w, r, "widget.js")
	})
}

func serve(w http.ResponseWriter, r *http.Request, name string) {
	file, ok := assets()[name]
	if !ok {
		http.NotFound(w, r)
		return
	}
	header, content := w.Header(), file.plain
	header.Set("Content-Type", mime.TypeByExtension(path.Ext(name)))
	header.Set("Etag", `W/"`+file.version+`"`)
	header.Set("Vary", "Accept-Encoding")
	header.Set("Cache-Control", "public, max-age=300")
	if r.URL.Query().Get("v") == file.version {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	if strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		header.Set("Content-Encoding", "gzip")
		content = file.gzipped
	}
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
}
