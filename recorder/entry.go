package recorder

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/recorder/internal/format"
)

const (
	maxLabel = 1024
	maxTags  = 256
	maxBody  = 16 << 20
)

// Draft is an entry to be journalled. Chain, Kind, Key and each tag are UTF-8 of
// at most 1,024 bytes without NUL; Words and Data are kept byte for byte.
type Draft struct {
	Chain, Kind string
	Key         string          // optional; unique in the chain, so that a retry is recognised
	Tags        []string        // exact-match labels, such as "train:9721"
	Words       string          // searchable text
	Data        json.RawMessage // optional
	// Epoch, unless it is 0, is the only term of a shared chain that may take the entry.
	Epoch uint64
}

// Entry is a durable journal entry. Its times are in UTC.
type Entry struct {
	Chain      string
	Number     uint64    // gapless, from 1
	Epoch      uint64    // of the owner that made it
	Time, Wall time.Time // journal time, which never decreases in a chain, and the clock's reading
	Kind, Key  string
	Tags       []string
	Words      string
	Data       json.RawMessage
	Hash       string // hex SHA-256 of the stored header
	// Expired is set when retention has deleted the body, and with it Key, Tags, Words and Data.
	Expired bool
}

// Append journals d and returns once it is durable. After an error the entry is
// not in the journal. A key that the chain already has gives ErrDuplicateKey.
func (a *Archive) Append(d Draft) (Entry, error) {
	if d.Kind == KindTransmission || d.Kind == KindTransmissionEnd {
		return Entry{}, fmt.Errorf("invalid draft: the kind %q is reserved for recordings", d.Kind)
	}
	p, err := prepare(d)
	if err != nil {
		return Entry{}, err
	}
	if d.Kind == KindExpiry {
		if _, err := parseExpiry(d.Data, a.Head(d.Chain)+1); err != nil {
			return Entry{}, fmt.Errorf("invalid draft: %w", err)
		}
	}
	j := &job{prepared: p, reply: make(chan outcome, 1)}
	a.mu.Lock()
	if a.closed {
		a.mu.Unlock()
		return Entry{}, a.errClosed()
	}
	a.enqueue(j)
	a.mu.Unlock()
	result := <-j.reply
	return result.entry, result.err
}

// prepared is a valid draft, salted and encoded. It shares no memory with the caller.
type prepared struct {
	chain, kind string
	body        format.Body
	stored      []byte
	digest      format.Hash
	epoch       uint64
}

func prepare(d Draft) (prepared, error) {
	if err := d.validate(); err != nil {
		return prepared{}, fmt.Errorf("invalid draft: %w", err)
	}
	body := format.Body{Key: d.Key, Tags: d.Tags, Words: d.Words, Data: d.Data}
	_, _ = rand.Read(body.Salt[:]) // documented never to fail
	stored := body.Encode()
	body, err := format.DecodeBody(stored)
	return prepared{strings.Clone(d.Chain), strings.Clone(d.Kind), body, stored, sha256.Sum256(stored), d.Epoch}, err
}

func (d Draft) validate() error {
	if size := len(d.Words) + len(d.Data); size > maxBody {
		return fmt.Errorf("words and data take %d bytes; the limit is %d", size, maxBody)
	}
	if len(d.Data) > 0 && !json.Valid(d.Data) {
		return errors.New("the data is not valid JSON")
	}
	if len(d.Tags) > maxTags {
		return fmt.Errorf("it has %d tags; the limit is %d", len(d.Tags), maxTags)
	}
	faults := []error{checkLabel("the chain", d.Chain), checkLabel("the kind", d.Kind)}
	if d.Key != "" {
		faults = append(faults, checkLabel("the key", d.Key))
	}
	for _, tag := range d.Tags {
		faults = append(faults, checkLabel("a tag", tag))
	}
	return errors.Join(faults...)
}

func checkLabel(name, label string) error {
	switch {
	case label == "":
		return fmt.Errorf("%s is empty", name)
	case len(label) > maxLabel:
		return fmt.Errorf("%s takes %d bytes; the limit is %d", name, len(label), maxLabel)
	case !utf8.ValidString(label) || strings.ContainsRune(label, 0):
		return fmt.Errorf("%s is not plain UTF-8 text: %q", name, label)
	}
	return nil
}

// record is a decoded entry with the row id that the other tables refer to.
type record struct {
	id     int64
	hash   format.Hash
	header format.Header
	body   format.Body
	// expiredBy is the number of the expiry entry under which the body was deleted, or 0.
	expiredBy uint64
}

func (r *record) setBody(stored []byte) (err error) {
	if sha256.Sum256(stored) != r.header.Digest {
		return r.damage("its body does not match the digest in its header")
	}
	if r.body, err = format.DecodeBody(stored); err != nil {
		return r.damage("its body cannot be read: %v", err)
	}
	return nil
}

func (r record) entry() Entry {
	return Entry{
		Chain: r.header.Chain, Number: r.header.Number, Epoch: r.header.Epoch, Kind: r.header.Kind,
		Time: time.Unix(0, r.header.Time).UTC(), Wall: time.Unix(0, r.header.Wall).UTC(),
		Key: r.body.Key, Tags: r.body.Tags, Words: r.body.Words, Data: r.body.Data,
		Hash: hex.EncodeToString(r.hash[:]), Expired: r.expiredBy != 0,
	}
}

func (r record) damage(problem string, args ...any) Damage {
	return Damage{r.header.Chain, r.header.Number, fmt.Sprintf(problem, args...)}
}
