package testenv

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/recalled/recalled/api"
)

// checkedListItems is how much of a long list is validated; the rest is built by the same code.
const checkedListItems = 20

// OpenAPI is the parsed document.
var OpenAPI = sync.OnceValue(func() *openapi3.T {
	document, err := openapi3.NewLoader().LoadFromData(api.OpenAPI)
	if err != nil {
		panic(err)
	}
	return document
})

var documentedPaths = sync.OnceValue(func() *http.ServeMux {
	mux := http.NewServeMux()
	for path := range OpenAPI().Paths.Map() {
		mux.Handle(path, http.NotFoundHandler())
	}
	return mux
})

// conforms checks a reply's status, type and body. Outside the documented operations, only an error will do.
func conforms(request *http.Request, reply *Reply) error {
	if !strings.HasPrefix(request.URL.Path, "/v1/") || request.Method == http.MethodOptions {
		return nil
	}
	if reply.Header.Get("X-Request-Id") == "" {
		return fmt.Errorf("status %d has no X-Request-Id", reply.Status)
	}
	response := OpenAPI().Components.Responses["Error"]
	if _, path := documentedPaths().Handler(request); path != "" {
		if operation := OpenAPI().Paths.Value(path).GetOperation(request.Method); operation != nil {
			response = operation.Responses.Status(reply.Status)
		}
	}
	if response == nil {
		return fmt.Errorf("status %d is not documented", reply.Status)
	}
	if len(response.Value.Content) == 0 {
		return nil
	}
	mediaType, _, _ := mime.ParseMediaType(reply.Header.Get("Content-Type"))
	content := response.Value.Content[mediaType]
	if content == nil {
		return fmt.Errorf("content type %q is not documented", mediaType)
	}
	if mediaType != "application/json" {
		return nil
	}
	var body any
	decoder := json.NewDecoder(strings.NewReader(reply.Body))
	decoder.UseNumber()
	if err := decoder.Decode(&body); err != nil {
		return err
	}
	if object, ok := body.(map[string]any); ok {
		if list, ok := object["data"].([]any); ok {
			object["data"] = list[:min(len(list), checkedListItems)]
		}
	}
	return content.Schema.Value.VisitJSON(body)
}
