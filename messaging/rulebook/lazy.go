package rulebook

import (
	"fmt"
	"sync"
)

// A whole phrasebook takes over a megabyte, and only typed text needs it. So a rulebook that has been checked
// compiles each form's wording when that is first said.

// Reload is Load for a source that this same program has loaded before without an error. It leaves out the checks
// that take most of the time, and their warnings. With any other source, the rulebook may panic when it is used.
func Reload(name string, source []byte) (*Rulebook, error) { return load(name, source, false) }

// compileOnDemand also lets go of the file and the phrasebook that the checks needed.
func (b *Rulebook) compileOnDemand() {
	unchecked := func(path, format string, args ...any) {
		panic(fmt.Sprintf("line %s was not checked: %s: %s", b.ID, path, fmt.Sprintf(format, args...)))
	}
	b.lexicon = sync.OnceValue(func() *phrasebook { return b.compile(func(*Form) bool { return false }, nil, unchecked) })
	b.phrases = sync.OnceValue(func() *phrasebook { return b.compile(everyForm, b.lexicon(), unchecked) })
	b.formulas = make(map[*Form]func() []*formula, len(b.Forms))
	for i := range b.Forms {
		form := &b.Forms[i]
		b.formulas[form] = sync.OnceValue(func() []*formula {
			return b.compile(func(f *Form) bool { return f == form }, b.lexicon(), unchecked).formulas
		})
	}
}

func everyForm(*Form) bool { return true }

func (b *Rulebook) formulasOf(form *Form) []*formula {
	if compiled := b.formulas[form]; compiled != nil {
		return compiled()
	}
	return b.phrases().formulas
}
