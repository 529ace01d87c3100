package rulebook

import (
	"encoding/json"
	"time"
)

// Recorded reads a rulebook as a journal keeps it, without judging it by today's checks. Only its exported fields,
// Form and Location may be used.
func Recorded(data []byte) (b *Rulebook, err error) {
	b = new(Rulebook)
	if err := json.Unmarshal(data, b); err != nil {
		return nil, err
	}
	b.location, err = time.LoadLocation(b.Timezone)
	return b, err
}
