package phone

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/whole"
)

const (
	keyFile    = "phone.key"
	keyBytes   = 32
	codeDigits = 6
	mask       = "******"
	// After maxGuesses wrong codes within guessWindow, no code of that post counts.
	maxGuesses  = 5
	guessWindow = time.Hour
)

// Why a text proves nothing. One that has the right code has no such reason.
const (
	noCode    = "no-code"
	wrongCode = "wrong-code"
	locked    = "locked"
)

var digitRun = regexp.MustCompile(`[0-9]+`)

// loadKey reads the secret from which codes are made, or makes it. It lies beside the archive, not in it.
func loadKey(dir string) ([]byte, error) {
	path := filepath.Join(dir, keyFile)
	key, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		key = make([]byte, keyBytes)
		_, _ = rand.Read(key) // it never fails
		err = whole.Write(path, key, 0o600)
	}
	if err == nil && len(key) != keyBytes {
		err = fmt.Errorf("%s is damaged; without it a new one is made, and every post's code changes", path)
	}
	return key, err
}

// code is that of the post that was taken in the entry with this hash.
func (s *Service) code(entryHash string) string {
	mac := hmac.New(sha256.New, s.key)
	mac.Write([]byte(entryHash))
	return fmt.Sprintf("%0*d", codeDigits, binary.BigEndian.Uint64(mac.Sum(nil))%1_000_000)
}

func (h *holder) locked(now time.Time) bool {
	maps.DeleteFunc(h.guesses, func(_ string, at time.Time) bool { return now.Sub(at) > guessWindow })
	return len(h.guesses) >= maxGuesses
}

// sifted is a text taken apart from its code.
type sifted struct {
	// words has no code, and masked shows where one was.
	words, masked string
	// why is empty if the code was right.
	why string
}

// sift takes the last six-digit number that is no train as the code, so that a text is one guess. Whatever else
// comes close to the code is masked too, even in groups.
func sift(text, code string, isTrain func(string) bool) sifted {
	runs := digitRun.FindAllStringIndex(text, -1)
	runs = slices.DeleteFunc(runs, func(run []int) bool { return isTrain(text[run[0]:run[1]]) })
	hidden, result, slips := make([]bool, len(text)), sifted{why: noCode}, 2
	hide := func(from, to int) { copy(hidden[from:to], slices.Repeat([]bool{true}, to-from)) }
	for i, run := range slices.Backward(runs) {
		if guess := text[run[0]:run[1]]; len(guess) == codeDigits {
			if result.why = wrongCode; hmac.Equal([]byte(guess), []byte(code)) {
				result.why, slips = "", 1
			}
			hide(run[0], run[1])
			runs = slices.Delete(runs, i, i+1)
			break
		}
	}
	for i, first := range runs {
		if at := strings.Index(text[first[0]:first[1]], code); at >= 0 {
			hide(first[0]+at, first[0]+at+codeDigits)
			continue
		}
		digits, best, end := "", slips+1, 0
		for j := i; j < len(runs) && len(digits) < codeDigits+slips && (j == i || runs[j][0]-runs[j-1][1] == 1); j++ {
			digits += text[runs[j][0]:runs[j][1]]
			if d := distance(digits, code); d < best {
				best, end = d, runs[j][1]
			}
		}
		if end > 0 {
			hide(first[0], end)
		}
	}
	result.words, result.masked = strings.TrimSpace(cover(text, hidden, "")), cover(text, hidden, mask)
	return result
}

func cover(text string, hidden []bool, with string) string {
	var covered strings.Builder
	for i := range len(text) {
		if !hidden[i] {
			covered.WriteByte(text[i])
		} else if i == 0 || !hidden[i-1] {
			covered.WriteString(with)
		}
	}
	return covered.String()
}

// distance counts the digits that are added, lost, changed or swapped between two numbers.
func distance(a, b string) int {
	rows := make([][]int, len(a)+1)
	for i := range rows {
		rows[i] = make([]int, len(b)+1)
		for j := range rows[i] {
			switch {
			case i == 0 || j == 0:
				rows[i][j] = i + j
			case a[i-1] == b[j-1]:
				rows[i][j] = rows[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				rows[i][j] = 1 + min(rows[i-2][j-2], rows[i-1][j], rows[i][j-1])
			default:
				rows[i][j] = 1 + min(rows[i-1][j-1], rows[i-1][j], rows[i][j-1])
			}
		}
	}
	return rows[len(a)][len(b)]
}

// maskCodes hides the code of any post. It needs mu.
func (s *Service) maskCodes(text string) string {
	return digitRun.ReplaceAllStringFunc(text, func(run string) string {
		if len(run) < codeDigits {
			return run
		}
		for _, l := range s.lines {
			for _, h := range l.holders {
				if run == h.code {
					return mask
				}
			}
		}
		return run
	})
}

// Mask hides the codes that someone has typed into the app's free text.
func (l *Line) Mask(command api.Command) api.Command {
	if !l.service.on() {
		return command
	}
	defer l.service.lock()()
	command.Text, command.Fields = l.service.maskCodes(command.Text), maps.Clone(command.Fields)
	for name, value := range command.Fields {
		if l.book.Fields[name].Kind == "text" {
			command.Fields[name] = l.service.maskCodes(value)
		}
	}
	return command
}
