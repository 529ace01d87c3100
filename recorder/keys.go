package recorder

import (
	"crypto/ed25519"
	"crypto/rand"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	notes "golang.org/x/mod/sumdb/note"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// The files of a data folder's key. A copy of the folder that is to be served needs both.
const (
	PrivateKeyFile = "proof.key"
	PublicKeyFile  = "proof.pub"
)

const keyName = "vetel"

// ErrKeyLost means that an archive has checkpoints, but not the key that signed them. See Options.NewKey.
var ErrKeyLost = errors.New(PrivateKeyFile + ", the key that signs the archive, is missing; restore it from a backup, or if there is none serve once with --new-proof-key")

// Key returns the public key that the archive's checkpoints are signed for.
func (a *Archive) Key() proof.Key { return a.notary.key }

// keyPair signs notes.
type keyPair struct {
	key    proof.Key
	signer notes.Signer
}

func (k keyPair) sign(text string) (string, error) {
	signed, err := notes.Sign(&notes.Note{Text: text}, k.signer)
	return string(signed), err
}

func createKey(dir string) error {
	private, _, err := notes.GenerateKey(rand.Reader, keyName)
	if err != nil {
		return err
	}
	return writeDurably(dir, PrivateKeyFile, private+"\n")
}

func readKeyPair(dir string) (pair keyPair, err error) {
	stored, err := os.ReadFile(filepath.Join(dir, PrivateKeyFile))
	if err != nil {
		return keyPair{}, err
	}
	private := strings.TrimSpace(string(stored))
	if pair.signer, err = notes.NewSigner(private); err != nil {
		return keyPair{}, fmt.Errorf("%s does not hold a private key; restore it from a backup", PrivateKeyFile)
	}
	// NewSigner has checked the form: PRIVATE+KEY+name+hash+data, where the data is one byte and the seed.
	data, _ := base64.StdEncoding.DecodeString(strings.SplitN(private, "+", 5)[4])
	public, err := notes.NewEd25519VerifierKey(pair.signer.Name(), ed25519.PublicKey(ed25519.NewKeyFromSeed(data[1:])[ed25519.SeedSize:]))
	if err == nil {
		pair.key, err = proof.ParseKey(public)
	}
	return pair, err
}

func readPublicKey(dir string) (proof.Key, error) {
	stored, err := os.ReadFile(filepath.Join(dir, PublicKeyFile))
	if errors.Is(err, fs.ErrNotExist) {
		return proof.Key{}, Damage{Problem: "the file " + PublicKeyFile + " is missing"}
	}
	if err != nil {
		return proof.Key{}, err
	}
	key, err := proof.ParseKey(string(stored))
	if err != nil {
		return proof.Key{}, Damage{Problem: fmt.Sprintf("the file %s cannot be used: %v", PublicKeyFile, err)}
	}
	return key, nil
}

// publishKey writes the public key unless it is there. Another key in its place is kept, as older exports need it.
func publishKey(dir string, key proof.Key) error {
	if old, err := readPublicKey(dir); err == nil {
		if old.String() == key.String() {
			return nil
		}
		if err := writeDurably(dir, "proof-"+old.Fingerprint()+".pub", old.File()); err != nil {
			return err
		}
	}
	return writeDurably(dir, PublicKeyFile, key.File())
}

func writeDurably(dir, name, content string) error {
	draft := filepath.Join(dir, name+".new")
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = file.WriteString(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	defer database.SyncFolder(dir)
	return os.Rename(draft, filepath.Join(dir, name))
}
