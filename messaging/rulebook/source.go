package rulebook

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const maxSourceSize = 1 << 20

// source is a rulebook's file as YAML, and what has been found wrong with it.
type source struct {
	name               string
	root               *yaml.Node
	problems, warnings []finding
	// shaped holds the nodes whose shape has been checked, since an alias leads to one again.
	shaped map[shapedAs]bool
}

type finding struct {
	line  int
	cause string
}

type shapedAs struct {
	node *yaml.Node
	as   reflect.Type
}

func (s *source) fail(line int, format string, args ...any) {
	s.problems = append(s.problems, finding{line, fmt.Sprintf(format, args...)})
}

// report and warn take the dotted path of the key concerned.
func (s *source) report(path, format string, args ...any) { s.fail(s.lineOf(path), format, args...) }

func (s *source) warn(path, format string, args ...any) {
	s.warnings = append(s.warnings, finding{s.lineOf(path), "warning: " + fmt.Sprintf(format, args...)})
}

// list returns findings in the order of the file, each once.
func (s *source) list(findings []finding) (lines []string) {
	slices.SortStableFunc(findings, func(a, b finding) int { return cmp.Compare(a.line, b.line) })
	for _, f := range slices.Compact(findings) {
		lines = append(lines, fmt.Sprintf("%s:%d: %s", s.name, f.line, f.cause))
	}
	return lines
}

func (s *source) err() error {
	if s.problems == nil {
		return nil
	}
	return errors.New(strings.Join(s.list(s.problems), "\n"))
}

// read fills b from a file, or leaves problems in the source that it returns.
func read(name string, data []byte, b *Rulebook) *source {
	s := &source{name: name, shaped: map[shapedAs]bool{}}
	if len(data) > maxSourceSize {
		s.fail(1, "the file is over 1 MiB, which is too large for a rulebook")
		return s
	}
	switch text, line, err := DecodeText(data); {
	case err != nil:
		s.fail(line, "%v", err)
	case line > 0 && firstUnlikely(text) > 0:
		// The wrong code page would misspell places in the journal for good.
		s.fail(firstUnlikely(text), "this line is not UTF-8, and its code page is in doubt; save the file as UTF-8")
	case line > 0:
		s.warnings = append(s.warnings, finding{line, "warning: this file is not UTF-8; it is read as Windows-1250"})
		s.parse(text)
	default:
		s.parse(text)
	}
	if s.problems == nil {
		s.shape(s.root, reflect.TypeFor[Rulebook](), "a rulebook")
	}
	if s.problems == nil {
		if err := s.root.Decode(b); err != nil {
			s.badYAML(err, "")
		}
	}
	return s
}

func (s *source) parse(text string) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			if s.root == nil {
				s.fail(1, "the file is empty")
			}
			return
		case err != nil:
			s.badYAML(err, text)
			return
		case isNull(document.Content[0]):
		case s.root != nil:
			s.fail(document.Line, `a file holds one rulebook, and "---" begins another`)
			return
		default:
			s.root = document.Content[0]
		}
	}
}

var (
	numberedError = regexp.MustCompile(`line (\d+): (.*)`)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
	// misfits are the characters that YAML reports without a line, or without naming them.
	misfits = []struct {
		pattern *regexp.Regexp
		cause   string
	}{
		{regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`), "this line is indented with a tab; use spaces"},
		{regexp.MustCompile(`(?m)^( *|[ -]*\w+:)\x{a0}`), "this line has a no-break space; use a plain one"},
		{regexp.MustCompile(`(?m)^[^"#\n]*[:\[,] ?[„“”]`), `YAML knows only plain quotation marks: "`},
		{regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f]`), "this line has a control character"},
	}
)

// badYAML restates the library's error in the form of our own.
func (s *source) badYAML(err error, text string) {
	lineAt := func(offset int) int { return strings.Count(text[:max(offset, 0)], "\n") + 1 }
	line, cause := 1, strings.TrimPrefix(err.Error(), "yaml: ")
	if m := numberedError.FindStringSubmatch(cause); m != nil {
		line, _ = strconv.Atoi(m[1])
		cause = m[2]
	} else if m := unknownAnchor.FindStringSubmatch(cause); m != nil {
		line = lineAt(strings.Index(text, "*"+m[1]))
	}
	for _, misfit := range misfits {
		if at := misfit.pattern.FindStringIndex(text); at != nil {
			s.fail(lineAt(at[0]), "%s", misfit.cause)
		}
	}
	s.fail(line, "bad YAML here or just below: %s", cause)
}

// lineOf returns the line of the deepest part of a dotted path that the file has.
func (s *source) lineOf(path string) int {
	node, line := s.root, s.root.Line
	for key := range strings.SplitSeq(path, ".") {
		var next *yaml.Node
		node = cmp.Or(node.Alias, node)
		if i, err := strconv.Atoi(key); node.Kind == yaml.SequenceNode && err == nil && i < len(node.Content) {
			next, line = node.Content[i], node.Content[i].Line
		}
		for i := 0; node.Kind == yaml.MappingNode && i < len(node.Content); i += 2 {
			if node.Content[i].Value == key {
				next, line = node.Content[i+1], node.Content[i].Line
			}
		}
		if next == nil {
			break
		}
		node = next
	}
	return line
}
