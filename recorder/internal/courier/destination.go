package courier

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/recorder/proof"
)

const postLimit = 10 * time.Second

// Destination takes lines of copied checkpoints. Its String is fit for a log.
type Destination interface {
	fmt.Stringer
	deliver(ctx context.Context, lines []byte) error
}

// Parse reads a folder's path or an HTTP address. In a folder, the key names the file.
func Parse(where string, key proof.Key) (Destination, error) {
	if strings.TrimSpace(where) == "" {
		return nil, errors.New("a destination of checkpoints is empty")
	}
	if !strings.Contains(where, "://") {
		path, err := filepath.Abs(filepath.Join(where, key.Fingerprint()+proof.CopiesExtension))
		return file(path), err
	}
	address, err := url.Parse(where)
	if err != nil || address.Hostname() == "" || address.Scheme != "http" && address.Scheme != "https" {
		return nil, errors.New("a destination of checkpoints must be a folder, or an address such as https://witness.example.org/vetel")
	}
	return endpoint{address}, nil
}

type file string

func (f file) String() string { return string(f) }

// deliver does not create the folder: if that is missing, so is the mount, and a copy on this machine proves nothing.
func (f file) deliver(_ context.Context, lines []byte) error {
	out, err := os.OpenFile(string(f), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o644) //nolint:gosec // checkpoints hold no secret
	if err != nil {
		return err
	}
	// The empty line ends whatever an interrupted write has left, without the right to read the file.
	_, err = out.Write(append([]byte{'\n'}, lines...))
	return errors.Join(err, out.Sync(), out.Close())
}

type endpoint struct{ address *url.URL }

// String leaves out every part that may hold a secret.
func (e endpoint) String() string { return e.address.Scheme + "://" + e.address.Host }

// client follows no redirect, since that would turn the POST into a GET that stores nothing.
var client = http.Client{
	Timeout:       postLimit,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func (e endpoint) deliver(ctx context.Context, lines []byte) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, e.address.String(), bytes.NewReader(lines))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/x-ndjson")
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return failure.Err // without the address
	}
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("the answer was %s", response.Status)
	}
	return nil
}
