package nudge

import (
	"crypto/ecdh"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/whole"
)

const (
	keyFile   = "push.key"
	authBytes = 16
)

// key is the VAPID key pair, in base64url.
type key struct{ private, public string }

func loadKey(dir string) (key, error) {
	path := filepath.Join(dir, keyFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		text, err = makeKey(path)
	}
	if err != nil {
		return key{}, fmt.Errorf("the key for Web Push: %w", err)
	}
	private, err := ecdh.P256().NewPrivateKey(decode(string(text)))
	if err != nil {
		return key{}, fmt.Errorf("%s is damaged; without it a new one is made, and each handheld subscribes again", path)
	}
	encode := base64.RawURLEncoding.EncodeToString
	return key{encode(private.Bytes()), encode(private.PublicKey().Bytes())}, nil
}

func makeKey(path string) ([]byte, error) {
	private, err := ecdh.P256().GenerateKey(rand.Reader)
	if err != nil {
		return nil, err
	}
	text := []byte(base64.RawURLEncoding.EncodeToString(private.Bytes()) + "\n")
	return text, whole.Write(path, text, 0o600)
}

// decode returns nothing for text that is not base64url.
func decode(text string) []byte {
	data, err := base64.RawURLEncoding.DecodeString(strings.TrimRight(strings.TrimSpace(text), "="))
	if err != nil {
		return nil
	}
	return data
}

func checkKeys(asked api.PushSubscription) error {
	if _, err := ecdh.P256().NewPublicKey(decode(asked.P256dh)); err != nil {
		return api.Errorf(api.Malformed, "p256dh must be a P-256 public key in base64url")
	}
	if len(decode(asked.Auth)) != authBytes {
		return api.Errorf(api.Malformed, "auth must be %d bytes in base64url", authBytes)
	}
	return nil
}
