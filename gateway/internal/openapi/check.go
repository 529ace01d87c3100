package openapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Document is the committed file, read more strictly than it is written: a key that it does not name is a fault.
type Document struct {
	// Operations are by method and path, as in "GET /api/v1/lines/{line}".
	Operations map[string]Operation
	Codes      []string
	routes     http.ServeMux

	// mu guards the compiler.
	mu       sync.Mutex
	compiler *jsonschema.Compiler
}

// Operation is what the document says of one route.
type Operation struct {
	Roles       []string `yaml:"x-roles"`
	Parameters  []struct{ Name, In string }
	RequestBody struct{ Content map[string]any } `yaml:"requestBody"`
	Responses   map[string]struct {
		Description string
		Content     map[string]any
	}
}

// Read takes the module's folder.
func Read(root string) (*Document, error) {
	text, err := os.ReadFile(filepath.Join(root, File))
	if err != nil {
		return nil, err
	}
	var tree any
	var known struct {
		Paths      map[string]map[string]Operation
		Components struct {
			Schemas struct {
				Error struct {
					Properties struct{ Code struct{ Enum []string } }
				} `yaml:"Error"`
			}
		}
	}
	if err := errors.Join(yaml.Unmarshal(text, &tree), yaml.Unmarshal(text, &known)); err != nil {
		return nil, err
	}
	d := &Document{Operations: map[string]Operation{}, Codes: known.Components.Schemas.Error.Properties.Code.Enum, compiler: jsonschema.NewCompiler()}
	for path, methods := range known.Paths {
		for method, op := range methods {
			route := strings.ToUpper(method) + " " + path
			d.Operations[route] = op
			d.routes.Handle(route, http.NotFoundHandler())
		}
	}
	closeObjects(tree)
	d.compiler.AssertFormat()
	return d, d.compiler.AddResource("urn:api", tree)
}

func closeObjects(node any) {
	if schema, is := node.(map[string]any); is {
		if schema["type"] == "object" && schema["properties"] != nil {
			schema["additionalProperties"] = false
		}
		for _, child := range schema {
			closeObjects(child)
		}
	}
}

func (d *Document) validate(data []byte, pointer ...string) error {
	location := "urn:api#"
	for _, step := range pointer {
		location += "/" + strings.NewReplacer("/", "~1", "{", "%7B", "}", "%7D").Replace(step)
	}
	d.mu.Lock()
	schema, err := d.compiler.Compile(location)
	d.mu.Unlock()
	if err != nil {
		return err
	}
	value, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err == nil {
		err = schema.Validate(value)
	}
	if err != nil {
		return fmt.Errorf("%w\nin %.600s", err, data)
	}
	return nil
}

// CheckValue validates JSON against a schema, by its name.
func (d *Document) CheckValue(schema string, data []byte) error {
	return d.validate(data, "components", "schemas", schema)
}

// CheckReply validates the data of a reply, which is empty if it has none, to a frame of this type.
func (d *Document) CheckReply(frameType string, data []byte) error {
	if len(data) == 0 {
		return nil
	}
	return d.validate(data, "components", "schemas", "Replies", "properties", frameType)
}

// Route returns the key in Operations of a request, or "".
func (d *Document) Route(request *http.Request) string {
	_, route := d.routes.Handler(request)
	return route
}

// CheckHTTP validates an answer and, if that is a success, the request that it answers.
func (d *Document) CheckHTTP(response *http.Response, sent, received []byte) error {
	route, status := d.Route(response.Request), strconv.Itoa(response.StatusCode)
	method, path, _ := strings.Cut(route, " ")
	op, at := d.Operations[route], []string{"paths", path, strings.ToLower(method)}
	described, listed := op.Responses[status]
	content, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type")) // none is right for no content
	var err error
	switch _, expected := described.Content[content]; {
	case !listed:
		return fmt.Errorf("%s %s: the status %s is not in the document: %.300s", response.Request.Method, response.Request.URL.Path, status, received)
	case response.StatusCode >= http.StatusBadRequest:
		return d.checkFailure(route, described.Description, received)
	case !expected && len(received)+len(described.Content) > 0:
		err = fmt.Errorf("an answer of the type %q is not in the document", content)
	case content == "application/json":
		err = d.validate(received, append(slices.Clip(at), "responses", status, "content", content, "schema")...)
	}
	if op.RequestBody.Content["application/json"] != nil {
		err = errors.Join(err, d.validate(sent, append(at, "requestBody", "content", "application/json", "schema")...))
	}
	for name := range response.Request.URL.Query() {
		if !slices.Contains(op.Parameters, struct{ Name, In string }{name, "query"}) {
			err = errors.Join(err, fmt.Errorf("the parameter %s is not in the document", name))
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", route, err)
	}
	return nil
}

func (d *Document) checkFailure(route, codes string, received []byte) error {
	var body api.ErrorBody
	if err := errors.Join(d.CheckValue("ErrorBody", received), json.Unmarshal(received, &body)); err != nil {
		return fmt.Errorf("%s: %w", route, err)
	}
	if !strings.Contains(codes, "`"+body.Error.Code+"`") {
		return fmt.Errorf("%s: the document does not list %w", route, body.Error)
	}
	return nil
}
