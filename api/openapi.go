package api

import (
	_ "embed"
	"net/http"
)

// OpenAPI is the OpenAPI 3.1 document of the API.
//
//go:embed openapi.json
var OpenAPI []byte

func serveOpenAPI(c *call) error {
	writeRaw(c.w, http.StatusOK, OpenAPI)
	return nil
}
