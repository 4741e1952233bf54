package server

import (
	"embed"
	"io/fs"
	"net/http"
	"strings"

	"github.com/parptm/parptm/examples"
	"github.com/parptm/parptm/internal/fault"
)

const assetsPath = "/assets/"

//go:embed web
var web embed.FS

// page serves the web page's files and the built-in examples. They hold no user's data.
func (s *server) page(w http.ResponseWriter, r *http.Request) {
	files, name := web, "web/"+strings.TrimPrefix(r.URL.Path, assetsPath)
	if example, ok := strings.CutPrefix(name, "web/examples/"); ok {
		files, name = examples.Files, example
	} else if r.URL.Path == "/" {
		name = "web/index.html"
	}
	if info, err := fs.Stat(files, name); err != nil || info.IsDir() {
		s.fail(w, r, fault.New(fault.NotFound, "there is no file %s", fault.Quote(r.URL.Path)))
		return
	}
	http.ServeFileFS(w, r, files, name)
}
