// Package progress shows how work is going: one changing line on a terminal, and a few plain lines in a log.
package progress

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Meter shows a state until it is closed.
type Meter struct {
	mutex sync.Mutex
	state string
	done  int

	closing chan struct{}
	drawing sync.WaitGroup
}

// Start counts towards total, or shows the time alone if total is not positive.
func Start(out *os.File, total int) *Meter {
	m := &Meter{closing: make(chan struct{})}
	if term.IsTerminal(int(out.Fd())) {
		m.drawing.Go(func() { m.draw(out, total) })
	} else {
		m.drawing.Go(func() { m.log(out, total) })
	}
	return m
}

// Set is quick, so that a search can call it.
func (m *Meter) Set(done int, state string) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.done, m.state = done, state
}

// Close clears the terminal's line.
func (m *Meter) Close() {
	close(m.closing)
	m.drawing.Wait()
}

// next waits, and returns false once the meter is closed.
func (m *Meter) next(wait time.Duration) (done int, state string, open bool) {
	select {
	case <-m.closing:
		return 0, "", false
	case <-time.After(wait):
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.done, m.state, true
}

// draw ignores errors: a broken terminal is no reason to stop the work.
func (m *Meter) draw(out *os.File, total int) {
	options := []progressbar.Option{
		progressbar.OptionSetWriter(out),
		progressbar.OptionSetSpinnerChangeInterval(0),
		progressbar.OptionSetWidth(30),
	}
	if total > 0 {
		options = append(options, progressbar.OptionShowCount())
	} else {
		total = -1
	}
	bar := progressbar.NewOptions(total, options...)
	for done, state, open := m.next(0); open; done, state, open = m.next(100 * time.Millisecond) {
		_ = bar.Set(done)
		bar.Describe(state)
	}
	_, _ = fmt.Fprint(out, "\r\x1b[K")
}

// log waits twice as long after each line.
func (m *Meter) log(out *os.File, total int) {
	started := time.Now()
	for wait := time.Second; ; wait = min(2*wait, 5*time.Minute) {
		done, state, open := m.next(wait)
		if !open {
			return
		}
		if total > 0 {
			state = fmt.Sprintf("%d of %d %s", done, total, state)
		}
		_, _ = fmt.Fprintf(out, "%s: %s\n", time.Since(started).Round(time.Second), state)
	}
}
