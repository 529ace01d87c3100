package recorder

type replica struct{}
