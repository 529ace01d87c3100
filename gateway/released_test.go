package gateway

import (
	"archive/zip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/books"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/recorder"
)

var release = flag.String("release", "", "add a data folder of this build to testdata/released, under this name")

const (
	releasedFolders = "testdata/released"
	// testimonyFile lies in each of them.
	testimonyFile = "testimony.json"
)

// testimony is what a release said of a folder. Its people, password and keys are samples.
type testimony struct {
	Fingerprint, DeviceKey string
	Heads                  []recorder.ChainReport
	Transmission           uint64
	Audio                  string
	Exchange               int
	// Answers are by path.
	Answers map[string]any
}

func TestEveryReleasedFolderOpensWhole(t *testing.T) {
	t.Parallel()
	if *release != "" {
		writeRelease(t, filepath.Join(releasedFolders, *release+".zip"))
	}
	for _, file := range must(os.ReadDir(releasedFolders)) {
		packed, data := must(zip.OpenReader(filepath.Join(releasedFolders, file.Name()))), t.TempDir()
		check(errors.Join(os.CopyFS(data, packed), packed.Close()))
		then := parse[testimony](must(os.ReadFile(filepath.Join(data, testimonyFile))))
		r := start(t, production, func(c *Config) { c.Data = data })
		r.advance(time.Hour)

		want(t, "the key", r.ProofFingerprint(), then.Fingerprint)
		for _, head := range then.Heads {
			want(t, "the end of "+head.Name, must(r.archive.Entries(r.ctx, head.Name, uint64(head.Entries-1), 1))[0].Hash, head.Head)
		}
		now := r.testify(then.Transmission)
		want(t, "the audio", now.Audio, then.Audio)
		for path, answer := range then.Answers {
			if !includes(now.Answers[path], answer) {
				t.Errorf("%s, %s:\n got %s\nwant %s", file.Name(), path, encode(now.Answers[path]), encode(answer))
			}
		}
		driver := r.connect(must(client.Config{Gateways: []string{r.URL()}}.SignInByKey(r.ctx, then.DeviceKey))).at(cab)
		readBack := driver.command(lenti, "readback", "train=9721", "to=Rédics", "limit=station")
		readBack.Exchange = then.Exchange
		driver.send(readBack)
		want(t, "the permit that was pending", r.permitStatus(), ledger.InForce)
		check(r.Close())
		must(recorder.Verify(r.ctx, data))
	}
}

// includes lets an answer gain keys, and a list grow at its end.
func includes(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		object, is := now.(map[string]any)
		for key, value := range then {
			is = is && includes(object[key], value)
		}
		return is
	case []any:
		list, is := now.([]any)
		return is && len(list) >= len(then) && slices.EqualFunc(list[:len(then)], then, includes)
	}
	return reflect.DeepEqual(now, then)
}

func (r *rig) testify(transmission uint64) testimony {
	reader := must(client.SignIn(r.ctx, r.URL(), api.SignIn{ID: "v001", Password: password}))
	said := testimony{
		Fingerprint: r.ProofFingerprint(), Transmission: transmission,
		Audio:   fmt.Sprintf("%x", sha256.Sum256([]byte(encode(must(r.archive.Audio(r.ctx, live.Chain(line23), transmission)))))),
		Answers: map[string]any{"the ledger": parse[any]([]byte(encode(r.snapshot().State)))},
	}
	for _, path := range []string{
		"/entries?train=9721", "/entries?words=fuzfa", "/cases", "/timetable", fmt.Sprintf("/transmissions/%d/transcripts", transmission), "/entries?kind=remark",
	} {
		var answer any
		check(reader.Do(r.ctx, http.MethodGet, "/lines/23"+path, nil, &answer))
		said.Answers[path] = answer
	}
	for _, person := range must(r.roster.List(r.ctx)) {
		said.Answers[person.ID] = parse[any]([]byte(encode([]any{person.Name, person.Roles, person.Lines, person.Phone})))
	}
	return said
}

// writeRelease makes a folder with something of each kind, a snapshot, and a permit that waits for its read-back.
func writeRelease(t *testing.T, path string) {
	r := start(t, production)
	admin, reader := r.administrator(), r.hire("v001", staff.Investigator)
	admin.addDriver()
	enrolled := admin.enrolDevice("m001")
	r.importFile(r.hire("a002", staff.Administrator), "/lines/23/timetable", string(must(os.ReadFile(exampleTimetable))), "3 trains")
	desk, driver := r.connect(r.hire("d001", "dispatcher", line23)).at(lenti), r.connect(r.resume(enrolled)).at(cab)
	for range live.SnapshotEvery {
		desk.say("log", "visibility", "state=good")
	}
	permit := desk.permit()
	r.lines[line23].Tend()
	driver.say(lenti, "request", "to=Rédics")
	exchange := must(desk.send(permit).Message()).Exchange
	transmission := r.recordTone(cab, 7)
	must(reader.Transcribe(r.ctx, line23, transmission, api.NewTranscript{ID: "t", Text: "Kidőlt fűzfa a pályán"}))
	caseFile{r, reader, must(reader.OpenCase(r.ctx, line23, api.NewCase{ID: "c", Title: "Minta ügy"})).ID}.mark("m", 0, 60)
	want(t, "the remark", r.remark(desk.Client, "r", books.Note{Book: "traffic-log", Date: dawn.Format(time.DateOnly), Text: "Minta"}), "")
	said := r.testify(transmission)
	check(r.Close())
	said.DeviceKey, said.Exchange, said.Heads = enrolled.Key, exchange, must(recorder.Verify(r.ctx, r.config.Data)).Chains
	check(os.WriteFile(filepath.Join(r.config.Data, testimonyFile), []byte(encode(said)), 0o600))
	file := must(os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644))
	packing := zip.NewWriter(file)
	check(errors.Join(packing.AddFS(os.DirFS(r.config.Data)), packing.Close(), file.Close()))
}
