package openapi

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// object is a YAML mapping that keeps its order.
type object []member

type member struct {
	key   string
	value any
}

// with returns a copy with one more member. An empty text or object is left out.
func (o object) with(key string, value any) object {
	if nested, is := value.(object); is && len(nested) == 0 || value == "" {
		return o
	}
	return append(slices.Clip(o), member{key, value})
}

func ref(name string) object { return object{{"$ref", "#/components/schemas/" + name}} }

func typed(name string) object { return object{{"type", name}} }

// MarshalYAML puts what is short on one line.
func (o object) MarshalYAML() (any, error) {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, m := range o {
		var key, value yaml.Node
		key.SetString(m.key)
		if err := value.Encode(m.value); err != nil {
			return nil, err
		}
		if width(&value) <= 130 {
			value.Style |= flowIfCollection(&value)
		}
		node.Content = append(node.Content, &key, &value)
	}
	return node, nil
}

func flowIfCollection(node *yaml.Node) yaml.Style {
	if node.Kind == yaml.ScalarNode {
		return 0
	}
	return yaml.FlowStyle
}

func width(node *yaml.Node) int {
	sum := len(node.Value) + len(", ")
	for _, child := range node.Content {
		sum += width(child)
	}
	return sum
}
