package bundle

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"hash/crc32"
	"maps"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/vetel-rail/vetel/recorder"
)

func verifyZIP(t *testing.T, archive []byte) error {
	_, err := Verify(t.Context(), save(t, archive), recorder.Witnesses{}, nil)
	return err
}

func deflated(content []byte) []byte {
	var out bytes.Buffer
	w := must(flate.NewWriter(&out, flate.BestSpeed))
	must(w.Write(content))
	check(w.Close())
	return out.Bytes()
}

func directoryOf(archive []byte) int { return int(le.Uint32(archive[len(archive)-6:])) }

// withLast makes a ZIP whose last file is packed as given.
func (f files) withLast(header zip.FileHeader, packed []byte) []byte {
	others, content := maps.Clone(f), f[header.Name]
	delete(others, header.Name)
	header.CRC32, header.UncompressedSize64, header.CompressedSize64 = crc32.ChecksumIEEE(content), uint64(len(content)), uint64(len(packed))
	return others.zip(func(w *zip.Writer) { must(must(w.CreateRaw(&header)).Write(packed)) })
}

// asZIP64 gives a ZIP the end records of a large one.
func asZIP64(archive []byte) []byte {
	at := len(archive) - endSize
	count, start := uint64(le.Uint16(archive[at+10:])), uint64(directoryOf(archive))
	out := le.AppendUint64(append(slices.Clone(archive[:at]), end64Mark...), end64Size-12)
	out = append(out, 45, 0, 45, 0)
	for _, value := range []uint64{0, count, count, uint64(at) - start, start} {
		out = le.AppendUint64(out, value)
	}
	out = le.AppendUint32(le.AppendUint64(append(out, locatorMark+"\x00\x00\x00\x00"...), uint64(at)), 1)
	return slices.Concat(out, archive[at:at+8], bytes.Repeat([]byte{0xff}, 12), []byte{0, 0})
}

func TestAZIPHasOneDirectoryAndOneEnd(t *testing.T) {
	t.Parallel()
	f := morning(t).export(second(110), second(111))
	whole := f.zip(nil)
	replace(tableFile, "entry", "ENTRY")(f)
	forged, end := f.zip(nil), len(whole)-endSize
	check(verifyZIP(t, asZIP64(whole)))

	padded := slices.Concat(whole[:end], []byte("padding"), whole[end:])
	le.PutUint32(padded[len(padded)-10:], uint32(end+7-directoryOf(whole)))
	twoSizes := asZIP64(whole)
	le.PutUint16(twoSizes[len(twoSizes)-12:], 1)
	commented := append(slices.Clone(whole), "x"...)
	commented[end+20] = 1
	for name, archive := range map[string][]byte{
		"a forged ZIP in place of the end": slices.Concat(whole[:end], forged),
		"a ZIP before it":                  slices.Concat(forged, whole),
		"bytes after the end":              append(slices.Clone(whole), 0),
		"bytes after the last row":         padded,
		"ends that differ":                 twoSizes,
		"a comment":                        commented,
	} {
		t.Run(name, func(t *testing.T) { wantError(t, verifyZIP(t, archive), "hidden in") })
	}
}

func TestNothingHidesInTheBytesOfAFile(t *testing.T) {
	t.Parallel()
	f := morning(t).export(second(110), second(111))
	hidden := files{tableFile: []byte("forged")}.zip(nil)
	hidden = hidden[:directoryOf(hidden)]
	// Each of these is read in another way.
	for _, name := range []string{manifestFile, sumsFile, rawEntriesFile, rawAudioFile, tableFile, mixFile, audioFile(8), stateFile, readmeFile} {
		for _, flags := range []uint16{0, hasDescriptor} {
			header, packed := zip.FileHeader{Name: name, Method: zip.Deflate, Flags: flags}, deflated(f[name])
			check(verifyZIP(t, f.withLast(header, packed)))
			wantError(t, verifyZIP(t, f.withLast(header, append(packed, hidden...))), name+`" is damaged`)
		}
	}
	wantError(t, verifyZIP(t, f.withLast(zip.FileHeader{Name: stateFile, Flags: hasDescriptor}, f[stateFile])), "may disagree on where it ends")
	wantError(t, verifyZIP(t, f.withLast(zip.FileHeader{Name: stateFile, Flags: 1}, f[stateFile])), "encrypted")

	folder := func(method uint16, packed []byte) []byte { // package zip writes nothing into a folder
		return bytes.ReplaceAll(f.withLast(zip.FileHeader{Name: "audio~", Method: method}, packed), []byte("audio~"), []byte("audio/"))
	}
	check(verifyZIP(t, folder(zip.Deflate, deflated(nil))))
	wantError(t, verifyZIP(t, folder(zip.Store, hidden)), "hidden in this entry of a folder")
	wantError(t, verifyZIP(t, folder(zip.Deflate, append(deflated(nil), hidden...))), "hidden in this entry of a folder")
}

func TestHeadersAndDescriptorsAgreeWithTheDirectory(t *testing.T) {
	t.Parallel()
	f := files{tableFile: []byte("entry")}
	for _, flags := range []uint16{0, hasDescriptor} {
		whole := f.withLast(zip.FileHeader{Name: tableFile, Method: zip.Deflate, Flags: flags}, deflated(f[tableFile]))
		must(zipMembers(bytes.NewReader(whole), int64(len(whole))))
		fields := []int{6, 8, 14, 18, 22} // flags, method, checksum and sizes
		if start := directoryOf(whole); flags != 0 {
			fields = append(fields, start-16, start-12, start-8, start-4)
		}
		for _, at := range fields {
			changed := slices.Clone(whole)
			changed[at] ^= 2
			wantError(t, verifyZIP(t, changed), "does not agree with the directory")
		}
	}
}

func TestAZIPOfVeryManyFilesIsInOrder(t *testing.T) {
	t.Parallel()
	many := files{}
	for i := range math.MaxUint16 + 1 {
		many[strconv.Itoa(i)] = nil
	}
	archive := many.zip(nil)
	want(t, "files", len(must(zipMembers(bytes.NewReader(archive), int64(len(archive))))), len(many))
}
