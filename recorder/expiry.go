package recorder

import (
	"encoding/json"
	"errors"
	"fmt"
	"sort"
)

// KindExpiry is the kind of an entry whose data is an Expiry. Such an entry never expires itself.
const KindExpiry = "expiry"

// Expiry names what is to be deleted from the chain that it is journalled in.
type Expiry struct {
	Bodies Spans `json:"bodies,omitempty"`
	// Audio is that of the transmissions that start in these entries.
	Audio Spans `json:"audio,omitempty"`
}

// Span is the entries from First to Last, both included.
type Span struct {
	First uint64 `json:"first"`
	Last  uint64 `json:"last"`
}

// Spans are in ascending order, and do not overlap.
type Spans []Span

// Has reports whether an entry lies in one of the spans.
func (s Spans) Has(number uint64) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].Last >= number })
	return i < len(s) && s[i].First <= number
}

// IsEmpty reports whether the expiry names nothing.
func (e Expiry) IsEmpty() bool { return len(e.Bodies)+len(e.Audio) == 0 }

// ReadExpiry returns what an expiry entry names, all of which lies before it.
func ReadExpiry(e Entry) (Expiry, error) {
	if e.Kind != KindExpiry {
		return Expiry{}, fmt.Errorf("entry %d is not an expiry", e.Number)
	}
	expiry, err := parseExpiry(e.Data, e.Number)
	if err != nil {
		return Expiry{}, Damage{e.Chain, e.Number, err.Error()}
	}
	return expiry, nil
}

func parseExpiry(data []byte, before uint64) (e Expiry, err error) {
	if err := json.Unmarshal(data, &e); err != nil {
		return Expiry{}, fmt.Errorf("the expiry cannot be read: %w", err)
	}
	for _, spans := range []Spans{e.Bodies, e.Audio} {
		var last uint64
		for _, span := range spans {
			if span.First <= last || span.Last < span.First || span.Last >= before {
				return Expiry{}, errors.New("an expiry must name earlier entries, in order")
			}
			last = span.Last
		}
	}
	return e, nil
}
