package bundle

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// mostSpans bounds what the expiry entries of a bundle take in memory.
const mostSpans = 1 << 20

// prover checks the enclosed entries and audio against the signed checkpoint.
type prover struct {
	key      proof.Key
	claim    proof.Range
	run      *proof.Run
	tally    *tally
	witness  *witness
	last     uint64
	expiries map[uint64]recorder.Expiry
	spans    int
	// silenced has the transmissions that any of the expiries names.
	silenced recorder.Spans
	// unsealed has the hash of each transmission's audio until its seal comes.
	unsealed map[uint64]proof.OpenAudio
}

// checkRecord reads the entries twice: to prove them and sum them up, and then with their audio for all that follows.
func (v *verifier) checkRecord(ctx context.Context, copies []string) error {
	p := prover{key: v.Key, tally: newTally(v.manifest, v.Key.Fingerprint()), expiries: map[uint64]recorder.Expiry{}, unsealed: map[uint64]proof.OpenAudio{}}
	text, err := v.files.readSmall(rangeFile)
	if err != nil {
		return err
	}
	if err = json.Unmarshal(text, &p.claim); err == nil {
		p.run, err = proof.NewRun(p.claim, v.Key)
	}
	if err != nil {
		return damage(rangeFile, "%v", err)
	}
	if chain := p.run.Checkpoint.Chain; chain != live.Chain(v.manifest.Line) {
		return damage(rangeFile, "it proves the chain %q, and the manifest names the line %q", chain, v.manifest.Line)
	}
	if p.witness, err = newWitness(copies, v.Key, p.claim, p.run.Checkpoint); err != nil {
		return err
	}
	record := walkFiles(v.files)
	if err := record(ctx, false, func(e entry) error { return asDamage(p.place(e)) }); err != nil {
		return err
	}
	until, err := p.run.Covers(v.manifest.From, v.manifest.To)
	if err != nil {
		return asDamage(err)
	}
	v.Summary = p.tally.finish(until)
	if v.Copies, err = p.witness.finish(v.Summary, p.expiries); err != nil {
		return err
	}
	p.silenced = mergeAudio(p.expiries)
	return share(ctx, p.checking(record), derivations(ctx, v.Summary, v.compare))
}

// checking returns a walk, always with audio, that fails where something is absent or is not what was signed.
func (p *prover) checking(record walk) walk {
	return func(ctx context.Context, _ bool, visit func(entry) error) error {
		err := record(ctx, true, func(e entry) error {
			if err := cmp.Or(asDamage(p.checkAbsence(e)), p.checkAudio(e)); err != nil {
				return err
			}
			return visit(e)
		})
		if err != nil {
			return err
		}
		return p.checkUnsealed()
	}
}

func asDamage(err error) error {
	if err == nil {
		return nil
	}
	return Damage{rawEntriesFile, err.Error()}
}

// place checks that an entry is where the checkpoint has it.
func (p *prover) place(e entry) error {
	if e.Number <= p.last {
		return fmt.Errorf("entry %d is out of place: it comes after entry %d", e.Number, p.last)
	}
	p.last = e.Number
	if e.Number >= p.claim.First && e.Number <= p.claim.Last {
		if err := p.run.Add(e.raw.Header); err != nil {
			return err
		}
	}
	if e.Number <= p.claim.First || e.Number > p.claim.Last {
		if err := p.placeAlone(e); err != nil {
			return err
		}
	}
	if p.tally.add(e); len(p.tally.open) > mostTransmissions {
		return errors.New("it has more transmissions than any bundle")
	}
	if err := p.witness.add(e); err != nil || !e.is(recorder.KindExpiry) {
		return err
	}
	expiry, err := recorder.ReadExpiry(e.Entry)
	if p.spans += 1 + len(expiry.Bodies) + len(expiry.Audio); p.spans > mostSpans {
		return errors.New("it has more expiries than any bundle")
	}
	p.expiries[e.Number] = expiry
	return err
}

func (p *prover) placeAlone(e entry) error {
	alone, err := proof.NewRun(proof.Range{Checkpoint: p.claim.Checkpoint, First: e.Number, Last: e.Number, Path: e.path}, p.key)
	if err != nil || alone.Add(e.raw.Header) != nil || alone.Finish() != nil {
		return fmt.Errorf("entry %d is not the one that the checkpoint signed", e.Number)
	}
	return nil
}

// checkAbsence lets nothing of the range be missing unless a proved expiry entry names it.
func (p *prover) checkAbsence(e entry) error {
	body, audio := e.raw.BodyExpiredBy, e.raw.AudioExpiredBy
	switch {
	case e.withheld() && p.tally.holds(e.Time):
		return fmt.Errorf("the body of entry %d is missing", e.Number)
	case body != 0 && (e.raw.Body != nil || !p.expiries[body].Bodies.Has(e.Number)):
		return fmt.Errorf("entry %d is said to have expired, which no enclosed expiry entry bears out", e.Number)
	case audio != 0 && !p.expiries[audio].Audio.Has(e.Number),
		audio == 0 && body != 0 && e.Kind == recorder.KindTransmission && !p.silenced.Has(e.Number):
		return fmt.Errorf("the audio of transmission %d is missing, and no enclosed expiry entry names it", e.Number)
	}
	return nil
}

func mergeAudio(expiries map[uint64]recorder.Expiry) (merged recorder.Spans) {
	var all recorder.Spans
	for _, expiry := range expiries {
		all = append(all, expiry.Audio...)
	}
	slices.SortFunc(all, func(a, b recorder.Span) int { return cmp.Compare(a.First, b.First) })
	for _, span := range all {
		if last := len(merged) - 1; last >= 0 && span.First <= merged[last].Last {
			merged[last].Last = max(merged[last].Last, span.Last)
		} else {
			merged = append(merged, span)
		}
	}
	return merged
}

func (p *prover) checkAudio(e entry) error {
	if e.hasAudio() {
		sum := sha256.New()
		for _, chunk := range e.chunks {
			sum.Write(chunk)
		}
		p.unsealed[e.Number] = proof.OpenAudio{Transmission: e.Number, Chunks: len(e.chunks), Hash: [sha256.Size]byte(sum.Sum(nil))}
	}
	seal, ok := e.seal()
	if !ok {
		return nil
	}
	audio, enclosed := p.unsealed[seal.Transmission]
	delete(p.unsealed, seal.Transmission)
	switch {
	case !enclosed && !p.silenced.Has(seal.Transmission):
		return damage(rawEntriesFile, "transmission %d is missing, though entry %d ends it", seal.Transmission, e.Number)
	case enclosed && hex.EncodeToString(audio.Hash[:]) != seal.Audio:
		return damage(rawAudioFile, "the audio of transmission %d does not match the seal in entry %d", seal.Transmission, e.Number)
	}
	return nil
}

func (p *prover) checkUnsealed() error {
	for _, number := range slices.Sorted(maps.Keys(p.unsealed)) {
		audio, signed := p.unsealed[number], signedAudio(p.run.Checkpoint, number)
		if audio != signed && audio.Chunks+signed.Chunks > 0 {
			return damage(rawAudioFile, "transmission %d has no seal, and its audio is not what the checkpoint signed", number)
		}
	}
	return nil
}
