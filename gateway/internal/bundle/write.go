package bundle

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/vetel-rail/vetel/recorder/proof"
)

// Write streams the ZIP. After an error, what was written is no ZIP: it lacks the directory.
func (p *Plan) Write(ctx context.Context, w io.Writer) (Summary, error) {
	chosen, err := survey(ctx, p)
	if err != nil {
		return Summary{}, err
	}
	out := newPacker(w, p.manifest.Made.In(p.Book.Location()))
	if err := p.putFixedFiles(out.put); err != nil {
		return Summary{}, err
	}
	summary, err := chosen.putRecord(ctx, out.put)
	if err == nil {
		err = derive(ctx, chosen.walk, summary, out.put)
	}
	if err == nil {
		err = chosen.putUnproved(ctx, summary, out.put)
	}
	if err == nil {
		err = out.finish(p.manifest, p.Signer.Sign)
	}
	if err != nil {
		return Summary{}, err
	}
	chosen.report(1)
	return summary, nil
}

func (p *Plan) putFixedFiles(put sink) error {
	for _, name := range fixedFiles {
		content, err := fixedFile(name)
		if err != nil {
			return fmt.Errorf("this build lacks the pages of an export: %w", err)
		}
		if err := put.bytes(name, content); err != nil {
			return err
		}
	}
	return put.bytes(keyFile, []byte(p.Signer.Key().File()))
}

// putRecord writes the proved bytes, and checks the proof as a verifier will.
func (s *selection) putRecord(ctx context.Context, put sink) (Summary, error) {
	run, err := proof.NewRun(s.run, s.Signer.Key())
	if err != nil {
		return Summary{}, err
	}
	tally := newTally(s.manifest, s.Signer.Key().Fingerprint())
	err = s.putFrames(ctx, put, rawEntriesFile, func(out []byte, e entry) ([]byte, error) {
		if tally.add(e); e.Number < s.run.First || e.Number > s.run.Last {
			return appendEntry(out, e), nil
		}
		return appendEntry(out, e), run.Add(e.raw.Header)
	})
	if err != nil {
		return Summary{}, err
	}
	until, err := run.Covers(s.manifest.From, s.manifest.To)
	if err != nil {
		return Summary{}, fmt.Errorf("the archive is damaged; run vetel verify: %w", err)
	}
	err = s.putFrames(ctx, put, rawAudioFile, func(out []byte, e entry) ([]byte, error) {
		if !e.hasAudio() {
			return nil, nil
		}
		return appendAudio(out, e), nil
	})
	if err != nil {
		return Summary{}, err
	}
	return tally.finish(until), put(rangeFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(s.run) })
}

func (s *selection) putFrames(ctx context.Context, put sink, name string, frame func([]byte, entry) ([]byte, error)) error {
	scratch := make([]byte, 0, bufferSize)
	return put(name, func(w io.Writer) error {
		return s.walk(ctx, name == rawAudioFile, func(e entry) error {
			framed, err := frame(scratch, e)
			if err == nil {
				_, err = w.Write(framed)
			}
			return err
		})
	})
}

// packer writes files into a ZIP, and lists their hashes.
type packer struct {
	zip    *zip.Writer
	out    *bufio.Writer
	buffer *bufio.Writer
	made   time.Time
	listed []listedFile
	bytes  counter
}

type listedFile struct {
	name string
	sum  [sha256.Size]byte
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

func newPacker(w io.Writer, made time.Time) *packer {
	p := &packer{out: bufio.NewWriterSize(w, bufferSize), buffer: bufio.NewWriterSize(nil, bufferSize), made: made}
	p.zip = zip.NewWriter(p.out)
	quick, _ := flate.NewWriter(nil, flate.BestSpeed) // the level is valid
	p.zip.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		quick.Reset(w)
		return quick, nil
	})
	return p
}

func (p *packer) put(name string, write func(io.Writer) error) error {
	member, err := p.zip.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: p.made})
	if err != nil {
		return err
	}
	sum := sha256.New()
	p.buffer.Reset(io.MultiWriter(member, sum, &p.bytes))
	err = cmp.Or(write(p.buffer), p.buffer.Flush())
	p.listed = append(p.listed, listedFile{name, [sha256.Size]byte(sum.Sum(nil))})
	return err
}

func (p *packer) finish(m Manifest, sign func(string) (string, error)) error {
	m.Bytes = int64(p.bytes)
	err := p.put(sumsFile, func(w io.Writer) (err error) {
		for _, file := range p.listed {
			_, err = fmt.Fprintf(w, "%x  %s\n", file.sum, file.name) // the buffer repeats its first failure
		}
		return err
	})
	if err != nil {
		return err
	}
	m.Sums = hex.EncodeToString(p.listed[len(p.listed)-1].sum[:])
	text, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	signed, err := sign(string(text) + "\n")
	if err == nil {
		err = sink(p.put).bytes(manifestFile, []byte(signed))
	}
	if err != nil {
		return err
	}
	return cmp.Or(p.zip.Close(), p.out.Flush())
}
