package tree

import (
	"testing"

	"golang.org/x/mod/sumdb/tlog"
)

func TestTheEdgeAgreesWithTlogAtEverySize(t *testing.T) {
	var stored []tlog.Hash
	reader := tlog.HashReaderFunc(func(indexes []int64) (hashes []tlog.Hash, _ error) {
		for _, index := range indexes {
			hashes = append(hashes, stored[index])
		}
		return hashes, nil
	})
	var edge Edge
	for n := range int64(200) {
		record := []byte{byte(n)}
		more, err := tlog.StoredHashes(n, record, reader)
		if err != nil {
			t.Fatal(err)
		}
		stored = append(stored, more...)
		edge.Add(record, func(node Node) {
			if node.Hash != stored[tlog.StoredHashIndex(node.Level, int64(node.Position))] {
				t.Errorf("node %d of level %d differs", node.Position, node.Level)
			}
		})
		if edge, err = Resume(edge.Size(), edge.Peaks()); err != nil {
			t.Fatal(err)
		}
		if want, err := tlog.TreeHash(n+1, reader); err != nil || edge.Root() != want {
			t.Fatalf("the root of %d records differs (%v)", n+1, err)
		}
	}
}
