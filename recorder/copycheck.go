package recorder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
	"github.com/vetel-rail/vetel/recorder/internal/tree"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// readAhead is how many hashes of a chain are fetched at once.
const readAhead = 512

// CopiesReport sums up the copied checkpoints that an archive agrees with.
type CopiesReport struct {
	Checkpoints int
	Newest      time.Time
	Uncovered   int // entries that no copy covers
	Unreadable  int // lines that hold no checkpoint
}

// copiesFile has its size from before the archive's snapshot, so that what a serving gateway adds meanwhile does
// not look like a lost tail.
type copiesFile struct {
	path string
	size int64
}

func listCopies(paths []string) (files []copiesFile, err error) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("the copied checkpoints cannot be read: %w", err)
		}
		if !info.IsDir() {
			if !info.Mode().IsRegular() {
				return nil, fmt.Errorf("the copied checkpoints cannot be read: %s is neither a file nor a folder", path)
			}
			files = append(files, copiesFile{path, info.Size()})
			continue
		}
		within, err := listCopiesIn(path)
		if err != nil {
			return nil, err
		}
		files = append(files, within...)
	}
	return files, nil
}

func listCopiesIn(dir string) ([]copiesFile, error) {
	children, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("the copied checkpoints cannot be read: %w", err)
	}
	var paths []string
	for _, child := range children {
		if !child.IsDir() && strings.HasSuffix(child.Name(), proof.CopiesExtension) {
			paths = append(paths, filepath.Join(dir, child.Name()))
		}
	}
	if paths == nil {
		return nil, fmt.Errorf("%s has no file whose name ends in %s", dir, proof.CopiesExtension)
	}
	return listCopies(paths)
}

// copyCheck follows one chain, already verified, along the copies of its checkpoints.
type copyCheck struct {
	entries uint64
	edge    tree.Edge
	ahead   []format.Hash
	agreed  proof.Checkpoint // the longest so far
}

// checkCopies compares every copy with the archive. A copy that agrees does no harm whoever made it, so only one
// that disagrees has its signature checked; years of copies then take seconds.
func checkCopies(ctx context.Context, q database.Querier, files []copiesFile, report *Report) error {
	if len(files) == 0 {
		return nil
	}
	chains := map[string]*copyCheck{}
	for _, chain := range report.Chains {
		chains[chain.Name] = &copyCheck{entries: uint64(chain.Entries)}
	}
	for _, file := range files {
		if err := file.compare(ctx, q, chains, report); err != nil {
			return err
		}
	}
	for _, name := range slices.Sorted(maps.Keys(chains)) {
		c := chains[name]
		if err := checkOpenAudio(ctx, q, c.agreed); err != nil {
			return err
		}
		report.Copies.Uncovered += int(c.entries - c.agreed.Size)
	}
	return nil
}

func (f copiesFile) compare(ctx context.Context, q database.Querier, chains map[string]*copyCheck, report *Report) error {
	file, err := os.Open(f.path)
	if err != nil {
		return err
	}
	defer file.Close()
	before := report.Copies.Checkpoints
	unreadable, err := proof.ReadCopies(io.LimitReader(file, f.size), func(line int, copied proof.Checkpoint) error {
		if report.Copies.Checkpoints++; copied.Time.After(report.Copies.Newest) {
			report.Copies.Newest = copied.Time
		}
		err := chains[copied.Chain].compare(ctx, q, copied)
		if damage, found := errors.AsType[Damage](err); found {
			return blame(damage, copied, report.Key, fmt.Sprintf("line %d of %s", line, f.path))
		}
		return err
	})
	report.Copies.Unreadable += unreadable
	if err == nil && report.Copies.Checkpoints == before {
		return fmt.Errorf("%s holds no copied checkpoint", f.path)
	}
	return err
}

// blame tells a damaged archive from a damaged copy, by the copy's signature.
func blame(damage Damage, copied proof.Checkpoint, key proof.Key, where string) error {
	switch _, err := key.Open(copied.Note); {
	case errors.Is(err, proof.ErrOtherKey):
		damage.Problem += fmt.Sprintf(" (%s). That copy is signed by another key: the key was replaced, or the copy is another gateway's", where)
	case err != nil:
		return fmt.Errorf("the copy in %s is damaged: %w", where, err)
	default:
		damage.Problem += fmt.Sprintf(" (%s)", where)
	}
	return damage
}

// compare may be called on nil, for a chain that the archive lacks.
func (c *copyCheck) compare(ctx context.Context, q database.Querier, copied proof.Checkpoint) error {
	if c == nil {
		return Damage{copied.Chain, 1, fmt.Sprintf("the whole chain is missing; %s runs to entry %d", describe(copied), copied.Size)}
	}
	if copied.Size < c.edge.Size() { // from another file, or from before a rollback
		c.edge, c.ahead = tree.Edge{}, nil
	}
	if copied.Size > c.entries {
		return Damage{copied.Chain, c.entries + 1, fmt.Sprintf("%s, so the tail was cut off or an older archive put in place; %s runs to entry %d",
			problemMissing, describe(copied), copied.Size)}
	}
	if err := c.advance(ctx, q, copied); err != nil {
		return err
	}
	if c.edge.Root() != copied.Root {
		first := uint64(1)
		if c.agreed.Size < copied.Size {
			first += c.agreed.Size
		}
		return rewritten(copied, first, copied.Size)
	}
	if copied.Size >= c.agreed.Size {
		c.agreed = copied
	}
	return nil
}

// advance grows the tree to the size of the copy. From afar it starts at the stored nodes, which have been verified.
func (c *copyCheck) advance(ctx context.Context, q database.Querier, to proof.Checkpoint) (err error) {
	if to.Size > c.edge.Size()+readAhead {
		c.ahead = nil
		stored := storedTree{ctx, q, to.Chain}
		c.edge, err = stored.edge(to.Size >> storedLevel << storedLevel)
	}
	for err == nil && c.edge.Size() < to.Size {
		if len(c.ahead) == 0 {
			err = eachHash(ctx, q, to.Chain, c.edge.Size(), min(c.edge.Size()+readAhead, c.entries), func(hash []byte) {
				c.ahead = append(c.ahead, format.Hash(hash))
			})
			continue
		}
		c.edge.Add(c.ahead[0][:], nil)
		c.ahead = c.ahead[1:]
	}
	return err
}
