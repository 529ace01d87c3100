package recorder

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// Report sums up a sound archive.
type Report struct {
	Key                    proof.Key     // that the checkpoints were checked with
	Chains                 []ChainReport // by name
	Entries, Transmissions int
	// Unsigned counts the entries that no checkpoint covers yet, and Unsealed the transmissions in progress or left by a crash.
	Unsigned, Unsealed          int
	ExpiredBodies, ExpiredAudio int
	// NoPrivateKey is set if the folder lacks it, as a copy for an outsider should.
	NoPrivateKey bool
	Copies       CopiesReport
}

// ChainReport describes one chain.
type ChainReport struct {
	Name     string
	Entries  int
	Head     string // hex hash of the last header
	Signed   int    // entries that its latest checkpoint covers
	SignedAt time.Time
}

// Witnesses are what a verifier knows from outside the data folder. Each is optional.
type Witnesses struct {
	// Key must have signed the archive. Without it the key in the folder is believed.
	Key *proof.Key
	// Copies are files of copied checkpoints, or folders of them, that the archive must agree with.
	Copies []string
}

// Damage is the error that names the first bad item; match it as a value with
// errors.As. Chain is empty, and Number 0, when the fault belongs to no entry.
type Damage struct {
	Chain   string
	Number  uint64
	Problem string
}

func (d Damage) Error() string {
	if d.Chain == "" {
		return "the archive is damaged: " + d.Problem
	}
	return fmt.Sprintf("entry %d of chain %q is damaged: %s", d.Number, d.Chain, d.Problem)
}

// Verify is VerifyAgainst with no witnesses.
func Verify(ctx context.Context, dir string) (Report, error) {
	return VerifyAgainst(ctx, dir, Witnesses{})
}

// VerifyAgainst checks one snapshot of the archive in dir: chains, audio, checkpoints, and the indexes that
// reads rely on. It only reads, and works while the archive is open and after a crash.
func VerifyAgainst(ctx context.Context, dir string, w Witnesses) (Report, error) {
	path, err := archivePath(dir)
	if err != nil {
		return Report{}, err
	}
	before, err := os.Stat(path)
	if err != nil {
		return Report{}, err
	}
	v := verification{dir: dir, path: path, key: w.Key}
	if v.copies, err = listCopies(w.Copies); err != nil {
		return Report{}, err
	}
	// With nothing in the log the file has everything, and an ordinary reader would create a log.
	// Should a writer arrive meanwhile, that unlocked reading is void.
	if !hasLogged(path) {
		report, err := v.runDirectly(ctx)
		if err != nil {
			report, err = v.run(ctx, database.Immutable)
		}
		if after, statErr := os.Stat(path); statErr == nil && after.ModTime().Equal(before.ModTime()) && !hasLogged(path) {
			return report, err
		}
	}
	return v.run(ctx, database.ReadOnly)
}

type verification struct {
	dir, path string
	key       *proof.Key
	copies    []copiesFile
	// walk shows each check its chain, and finishes it.
	walk func(context.Context, []*chainCheck) error
}

func (v verification) run(ctx context.Context, mode database.Mode) (report Report, err error) {
	db, err := database.Open(v.path, mode+database.LargeCache)
	if err != nil {
		return Report{}, err
	}
	defer db.Close()
	v.walk = walkByQuery
	// The file's structure takes about as long as its content, so it gets a core and a snapshot of its own.
	beside, abandon := context.WithCancel(ctx)
	structure := sync.OnceValue(func() error { return checkStructure(beside, db) })
	var checking sync.WaitGroup
	checking.Go(func() { _ = structure() }) // checkSnapshot takes the result
	snapshot, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
	if err == nil {
		report, err = v.checkSnapshot(ctx, snapshot, structure)
		_ = snapshot.Rollback() // nothing was written
	}
	abandon()
	checking.Wait()
	var damage Damage
	switch {
	case err == nil:
		return report, nil
	case ctx.Err() != nil:
		return Report{}, ctx.Err()
	case errors.As(err, &damage):
		return Report{}, damage
	case database.IsCorrupt(err):
		return Report{}, Damage{Problem: "its file cannot be read: " + err.Error()}
	}
	return Report{}, fmt.Errorf("verify %s: %w", v.path, err)
}

func (v verification) checkSnapshot(ctx context.Context, q database.Querier, structure func() error) (report Report, err error) {
	version, err := database.CurrentVersion(ctx, q)
	if err != nil {
		return report, err
	}
	changed, err := database.ChangedDefinition(ctx, q, version)
	if err != nil {
		return report, err
	}
	// A damaged entry says more than the dropped trigger that let it happen, so that is named first.
	if report, err = v.checkContent(ctx, q); err == nil {
		err = structure()
	}
	if changed != "" && !errors.As(err, new(Damage)) {
		return report, Damage{Problem: "the " + changed + " was added, changed or removed"}
	}
	return report, err
}

func (v verification) checkContent(ctx context.Context, q database.Querier) (report Report, err error) {
	if report.Key, err = v.chooseKey(); err != nil {
		return report, err
	}
	report.NoPrivateKey = !hasFile(v.dir, PrivateKeyFile)
	signed, err := loadRoll(ctx, q, report.Key)
	if err != nil {
		return report, err
	}
	if v.key != nil {
		if enclosed, err := readPublicKey(v.dir); err != nil || enclosed.String() != v.key.String() {
			return report, cmp.Or(err, error(Damage{Problem: "the file " + PublicKeyFile + " holds another key than the one that signed it"}))
		}
	}
	names, err := chainNames(ctx, q)
	if err != nil {
		return report, err
	}
	var checks []*chainCheck
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(names, maps.Keys(signed))))) {
		checks = append(checks, newChainCheck(ctx, q, name, signed[name].Checkpoint, &report))
	}
	if err = v.walk(ctx, checks); err == nil {
		err = checkCopies(ctx, q, v.copies, &report)
	}
	return report, err
}

func (v verification) chooseKey() (proof.Key, error) {
	if v.key != nil {
		return *v.key, nil
	}
	return readPublicKey(v.dir)
}
