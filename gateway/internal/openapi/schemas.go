package openapi

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// optional lists the keys that Go always writes, and that a request may leave out.
var optional = []string{"Command.id", "Details.lines", "Details.phone", "NewMember.lines", "NewMember.phone"}

// rawContent has the types that lie in fields of raw JSON. An entry's body is told by its kind.
var rawContent = map[string]any{"RulebookVersion.rulebook": rulebook.Rulebook{}, "recorder.Seal.details": api.Audience{}}

// schemas makes JSON Schemas from Go types and their comments.
type schemas struct {
	root    string
	sources map[string]*source
	named   map[string]object
	err     error
}

func (s *schemas) source(importPath string) *source {
	if s.sources[importPath] == nil {
		read, err := readSource(filepath.Join(s.root, strings.TrimPrefix(importPath, module)))
		s.sources[importPath], s.err = cmp.Or(read, new(source)), errors.Join(s.err, err)
	}
	return s.sources[importPath]
}

// SchemaName is the name in the document of a value's type, with [] before it for a list. It is empty for nil.
func SchemaName(value any) string {
	if value == nil {
		return ""
	}
	return nameOf(reflect.TypeOf(value))
}

func nameOf(t reflect.Type) string {
	switch folder := path.Base(t.PkgPath()); {
	case t.Kind() == reflect.Slice:
		return "[]" + nameOf(t.Elem())
	case folder == "api" || folder == "openapi":
		return t.Name()
	default:
		return folder + "." + t.Name()
	}
}

func (s *schemas) of(value any) object { return s.ofType(reflect.TypeOf(value)) }

func (s *schemas) ofType(t reflect.Type) object {
	switch t {
	case reflect.TypeFor[time.Time]():
		return typed("string").with("format", "date-time")
	case reflect.TypeFor[json.RawMessage]():
		return typed("object")
	case reflect.TypeFor[[]byte]():
		return typed("string").with("contentEncoding", "base64")
	}
	switch t.Kind() {
	case reflect.String:
		return typed("string")
	case reflect.Bool:
		return typed("boolean")
	case reflect.Int, reflect.Int32, reflect.Int64:
		return typed("integer")
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		return typed("integer").with("minimum", 0)
	case reflect.Float64:
		return typed("number")
	case reflect.Pointer:
		return s.ofType(t.Elem())
	case reflect.Slice, reflect.Array:
		return typed("array").with("items", s.ofElement(t.Elem()))
	case reflect.Map:
		return typed("object").with("additionalProperties", s.ofElement(t.Elem()))
	case reflect.Struct:
		return s.ofStruct(t)
	}
	s.err = errors.Join(s.err, fmt.Errorf("there is no schema for the type %s", t))
	return nil
}

func (s *schemas) ofElement(t reflect.Type) object {
	if t.Kind() == reflect.Pointer {
		return orNull(s.ofType(t))
	}
	return s.ofType(t)
}

func orNull(schema object) object {
	if len(schema) > 0 && schema[0].key == "type" {
		return append(object{{"type", []any{schema[0].value, "null"}}}, schema[1:]...)
	}
	return object{{"anyOf", []object{schema, typed("null")}}}
}

// field is one key of a struct's JSON, and owner the struct, perhaps embedded, that declares it.
type field struct {
	reflect.StructField
	owner  reflect.Type
	key    string
	always bool
}

// fieldsOf follows encoding/json: a struct's own key hides that of one embedded in it.
func fieldsOf(t reflect.Type) (fields []field) {
	for f := range t.Fields() {
		key, options, _ := strings.Cut(f.Tag.Get("json"), ",")
		switch {
		case f.Anonymous && key == "":
			fields = append(fields, fieldsOf(f.Type)...)
		case f.IsExported() && key != "-":
			fields = append(fields, field{f, t, cmp.Or(key, f.Name), !strings.Contains(options, "omit")})
		}
	}
	all := slices.Clone(fields)
	return slices.DeleteFunc(fields, func(f field) bool {
		return f.owner != t && slices.ContainsFunc(all, func(own field) bool { return own.owner == t && own.key == f.key })
	})
}

func (s *schemas) describe(t reflect.Type, name string) string {
	keys := map[string]string{}
	for _, f := range fieldsOf(t) {
		keys[f.Name] = f.key
	}
	return s.source(t.PkgPath()).describe(name, keys)
}

func (s *schemas) ofStruct(t reflect.Type) object {
	name := nameOf(t)
	if _, begun := s.named[name]; begun {
		return ref(name)
	}
	s.named[name] = nil
	var properties object
	var required []string
	for _, f := range fieldsOf(t) {
		properties = properties.with(f.key, s.ofField(f).with("description", s.describe(f.owner, f.owner.Name()+"."+f.Name)))
		if f.always && !slices.Contains(optional, name+"."+f.key) {
			required = append(required, f.key)
		}
	}
	schema := typed("object").with("description", s.describe(t, t.Name()))
	if len(required) > 0 {
		schema = schema.with("required", required)
	}
	s.named[name] = schema.with("properties", properties)
	return ref(name)
}

func (s *schemas) ofField(f field) object {
	name, schema := nameOf(f.owner)+"."+f.key, s.ofType(f.Type)
	switch kind := f.Type.Kind(); {
	case rawContent[name] != nil:
		return s.of(rawContent[name])
	case name == "Error.code":
		return schema.with("enum", s.errorCodes())
	case name == "Entry.body":
		return orNull(schema)
	case f.always && (kind == reflect.Slice || kind == reflect.Map) && mayBeNil(f):
		return orNull(schema)
	}
	return schema
}

// mayBeNil is false where the gateway takes care to write an empty list or table.
func mayBeNil(f field) bool {
	return path.Base(f.owner.PkgPath()) != "api" && nameOf(f.owner) != "ledger.State"
}

// errorCodes are read from package api, which takes some from package rulebook.
func (s *schemas) errorCodes() (codes []string) {
	own, borrowed := s.source(module+"gateway/api"), s.source(module+"messaging/rulebook")
	for _, name := range own.errorCodes {
		codes = append(codes, cmp.Or(own.constants[name], borrowed.constants[name]))
	}
	return codes
}

// all returns every schema by name, with those of frames, and with each kind of entry tied to its body.
func (s *schemas) all() (sorted object) {
	var bodies []object
	for _, kind := range LineKinds {
		body := s.of(kind.Body)
		if kind.Name == api.KindSnapshot || kind.Name == api.KindTimetable {
			body = object{{"anyOf", []object{body, s.of(Nothing{})}}}
		}
		bodies = append(bodies, object{
			{"if", object{{"properties", object{{"kind", object{{"const", kind.Name}}}, {"body", typed("object")}}}}},
			{"then", object{{"properties", object{{"body", body}}}}},
		})
	}
	for _, kind := range GatewayKinds {
		s.of(kind.Body)
	}
	s.addFrames()
	s.named["Entry"] = s.named["Entry"].with("allOf", bodies)
	s.named["Nothing"] = s.named["Nothing"].with("maxProperties", 0)
	for _, name := range slices.Sorted(maps.Keys(s.named)) {
		sorted = sorted.with(name, s.named[name])
	}
	return sorted
}
