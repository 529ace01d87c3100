package gateway

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/vetel-rail/vetel/gateway/api"
)

// maxDiscarded is how much of an oversize frame is read in order to answer it.
const maxDiscarded = 4 << 20

var errTooLarge = api.Errorf(api.TooLarge, "a body or frame may have at most %d bytes", api.MaxBytes)

// decode reads exactly one JSON object with no unknown key.
func decode(data []byte, into any) error {
	if len(data) > api.MaxBytes {
		return errTooLarge
	}
	if !utf8.Valid(data) {
		return api.Errorf(api.Malformed, "the JSON is not UTF-8")
	}
	decoder := json.NewDecoder(bytes.NewReader(bytes.TrimPrefix(data, []byte("\ufeff"))))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mistyped.Field == "" {
			return api.Errorf(api.Malformed, "a JSON object is needed, not a JSON %s", mistyped.Value)
		}
		return api.Errorf(api.Malformed, "%s cannot be a JSON %s", mistyped.Field, mistyped.Value)
	}
	switch {
	case errors.Is(err, io.EOF):
		return api.Errorf(api.Malformed, "a JSON object is needed, and there is none")
	case err != nil:
		return api.Errorf(api.Malformed, "the JSON cannot be read: %s", strings.TrimPrefix(err.Error(), "json: "))
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return api.Errorf(api.Malformed, "there is more after the JSON object")
	}
	return nil
}
