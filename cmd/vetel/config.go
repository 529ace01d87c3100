package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	configFlag    = "config"
	longestConfig = 1 << 20
)

// BeforeResolve gives the options that no flag or variable has set their values from the config file.
func (serveCommand) BeforeResolve(parsed *kong.Context, t terminal) error {
	file := configFile{flags: map[string]*kong.Flag{}, values: map[string]any{}, lines: map[string]int{}}
	for _, flag := range parsed.Selected().Flags {
		if flag.Name == configFlag {
			file.path, _ = parsed.FlagValue(flag).(string)
		} else {
			file.flags[flag.Name] = flag
		}
	}
	if file.path == "" {
		return nil
	}
	parsed.AddResolver(kong.ResolverFunc(func(_ *kong.Context, _ *kong.Path, flag *kong.Flag) (any, error) {
		if slices.ContainsFunc(flag.Envs, func(name string) bool { return os.Getenv(name) != "" }) {
			return nil, nil
		}
		return file.values[flag.Name], nil
	}))
	return file.load(t.err)
}

// configFile has a key for each flag. Values stay text, as on a command line: YAML would make a number of +36305550100.
type configFile struct {
	path  string
	flags map[string]*kong.Flag
	// values has a string, or a []any of them, by key.
	values map[string]any
	lines  map[string]int
}

// load reports every fault, each with its line.
func (f configFile) load(warnings io.Writer) (faults error) {
	root, err := f.read(warnings)
	if err != nil || root == nil {
		return err
	}
	if root.Kind != yaml.MappingNode {
		return fmt.Errorf("%s:%d: write one option a line, as in \"listen: 127.0.0.1:8023\", with a space after the colon", f.path, root.Line)
	}
	for pair := range slices.Chunk(root.Content, 2) {
		if err := f.take(pair[0], pair[1]); err != nil {
			faults = errors.Join(faults, fmt.Errorf("%s:%d: %w", f.path, pair[0].Line, err))
		}
	}
	return faults
}

// read returns nil for a file that sets nothing.
func (f configFile) read(warnings io.Writer) (*yaml.Node, error) {
	file, err := os.Open(f.path)
	if err != nil {
		return nil, fmt.Errorf("--config: %w", err)
	}
	defer file.Close()
	stored, err := io.ReadAll(io.LimitReader(file, longestConfig+1))
	if err != nil {
		return nil, fmt.Errorf("--config: %w", err)
	}
	if len(stored) > longestConfig {
		return nil, fmt.Errorf("%s is over 1 MiB, so it is no config file", f.path)
	}
	text, line, err := rulebook.DecodeText(stored)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", f.path, line, err)
	}
	if line > 0 {
		fmt.Fprintf(warnings, "%s:%d: warning: this is not UTF-8, and was read as Windows-1250\n", f.path, line)
	}
	return f.parse(text)
}

func (f configFile) parse(text string) (root *yaml.Node, err error) {
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, fmt.Errorf("%s: %s; write \"key: value\", indent with spaces, and put 'single quotes' around a Windows path, "+
				"an IPv6 address or a value that begins with a sign", f.path, strings.TrimPrefix(err.Error(), "yaml: "))
		case document.Content[0].Tag == "!!null":
		case root != nil:
			return nil, fmt.Errorf("%s:%d: a second document begins here; remove the ---", f.path, document.Line)
		default:
			root = document.Content[0]
		}
	}
}

func (f configFile) take(key, node *yaml.Node) error {
	name := key.Value
	flag := f.flags[name]
	switch {
	case flag == nil:
		return fmt.Errorf("unknown key %.40q; the nearest is %q", name, nearest(name, slices.Sorted(maps.Keys(f.flags))))
	case f.lines[name] > 0:
		return fmt.Errorf("%s is set on line %d already", name, f.lines[name])
	}
	f.lines[name] = key.Line
	value, err := f.value(flag, node)
	if err == nil {
		scan := kong.Scan().PushTyped(value, kong.FlagValueToken)
		err = flag.Mapper.Decode(&kong.DecodeContext{Value: flag.Value, Scan: scan}, reflect.New(flag.Target.Type()).Elem())
	}
	if err == nil && flag.Enum != "" && !flag.EnumMap()[fmt.Sprint(value)] {
		err = fmt.Errorf("choose from %s", strings.Join(flag.EnumSlice(), ", "))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	f.values[name] = value
	return nil
}

func (f configFile) value(flag *kong.Flag, node *yaml.Node) (any, error) {
	if node.Alias != nil {
		node = node.Alias
	}
	switch text := strings.TrimSpace(node.Value); {
	case node.Kind == yaml.SequenceNode && flag.IsSlice():
		items := []any{}
		for _, item := range node.Content {
			value, err := f.value(flag, item)
			if err != nil {
				return nil, err
			}
			items = append(items, value)
		}
		return items, nil
	case node.Kind != yaml.ScalarNode:
		return nil, errors.New("it takes one plain value; put quotes around one that has brackets or a colon at its end")
	case node.Tag == "!!null" || text == "":
		return nil, errors.New("it has no value; give one, or remove the line")
	case node.Style == 0 && strings.IndexAny(text, "“”„‘’") == 0:
		return nil, errors.New("it has typographic quotes; type straight ones")
	case isPath(flag, text):
		return filepath.Join(filepath.Dir(f.path), text), nil
	default:
		return text, nil
	}
}

// isPath is true for a relative path, which starts from the config file's folder.
func isPath(flag *kong.Flag, text string) bool {
	takesPath := flag.PlaceHolder == "FILE" || strings.HasPrefix(flag.PlaceHolder, "DIR")
	return takesPath && !filepath.IsAbs(text) && !strings.Contains(text, "://") && !strings.HasPrefix(text, "~/")
}

// nearest returns the name that has the greatest share of its pairs of letters in common with the typed one.
func nearest(typed string, names []string) string {
	typed = "-" + strings.NewReplacer("_", "-", " ", "-").Replace(strings.TrimPrefix(strings.ToLower(typed), "vetel_")) + "-"
	likeness := func(name string) (shared int) {
		name = "-" + name + "-"
		for i := range len(name) - 1 {
			if strings.Contains(typed, name[i:i+2]) {
				shared += 2
			}
			if strings.Contains(typed, name[i:i+1]) { // this finds letters that have changed places
				shared++
			}
		}
		return 1000 * shared / (len(name) + len(typed))
	}
	return slices.MaxFunc(names, func(a, b string) int { return likeness(a) - likeness(b) })
}
