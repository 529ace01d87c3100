package openapi

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

const module = "github.com/vetel-rail/vetel/"

// source is what a package's files say that reflection does not.
type source struct {
	// comments are by "Type" and by "Type.Field".
	comments map[string]string
	// constants has those that are written as a string.
	constants map[string]string
	// errorCodes has the names in the block of constants that begins with Malformed.
	errorCodes []string
}

func readSource(folder string) (*source, error) {
	names, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		return nil, err
	}
	s := &source{comments: map[string]string{}, constants: map[string]string{}}
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		for _, declaration := range file.Decls {
			if block, is := declaration.(*ast.GenDecl); is {
				s.readBlock(block)
			}
		}
	}
	return s, nil
}

func (s *source) readBlock(block *ast.GenDecl) {
	for _, spec := range block.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			if s.comments[spec.Name.Name] = spec.Doc.Text(); len(block.Specs) == 1 {
				s.comments[spec.Name.Name] += block.Doc.Text()
			}
			if structure, is := spec.Type.(*ast.StructType); is {
				s.readFields(spec.Name.Name, structure.Fields.List)
			}
		case *ast.ValueSpec:
			if spec.Names[0].Name == "Malformed" || len(s.errorCodes) > 0 && block.Specs[0].(*ast.ValueSpec).Names[0].Name == "Malformed" {
				s.errorCodes = append(s.errorCodes, spec.Names[0].Name)
			}
			for i, value := range spec.Values {
				if literal, is := value.(*ast.BasicLit); is && literal.Kind == token.STRING && block.Tok == token.CONST {
					s.constants[spec.Names[i].Name], _ = strconv.Unquote(literal.Value) // it has been parsed
				}
			}
		}
	}
}

var goName = regexp.MustCompile(`\b[A-Z][A-Za-z0-9]*\b`)

// readFields gives a field without a comment the one above it, if that names it too.
func (s *source) readFields(owner string, fields []*ast.Field) {
	var above string
	for _, field := range fields {
		if field.Doc != nil {
			above = field.Doc.Text()
		}
		for _, name := range field.Names {
			comment := field.Doc.Text() + field.Comment.Text()
			if comment == "" && regexp.MustCompile(`\b`+name.Name+`\b`).MatchString(above) {
				comment = above
			}
			s.comments[owner+"."+name.Name] = comment
		}
	}
}

// describe returns a comment with the names of the wire: keys for fields, and values for constants. A type's comment
// keeps its first word, which is the type's own name.
func (s *source) describe(name string, keys map[string]string) string {
	text, kept := strings.Join(strings.Fields(s.comments[name]), " "), ""
	if rest, own := strings.CutPrefix(text, name+" "); own {
		text, kept = rest, name+" "
	}
	return kept + goName.ReplaceAllStringFunc(text, func(word string) string {
		if key, is := keys[word]; is {
			return "`" + key + "`"
		}
		if value, is := s.constants[word]; is {
			return strconv.Quote(value)
		}
		return word
	})
}
