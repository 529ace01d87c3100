package bundle

import (
	"sync"
)

// meter turns the bytes that a verifier reads into progress.
type meter struct {
	mutex       sync.Mutex
	read, total float64
	show        func(float64)
}

// watch counts what is read from the files. Each is read once, and the entries twice.
func watch(files members, show func(float64)) {
	m := &meter{show: show, total: 1}
	for name, file := range files {
		if m.total += float64(file.size); name == rawEntriesFile {
			m.total += float64(file.size)
		}
		file.meter = m
	}
}

func (m *meter) Write(p []byte) (int, error) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.read += float64(len(p))
	m.show(0.99 * min(m.read/m.total, 1))
	return len(p), nil
}
