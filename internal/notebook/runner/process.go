package runner

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/barmap/barmap/internal/display"
	"github.com/barmap/barmap/internal/notebook"
)

// maxText is the most that a process may print on one stream. It stops a loop
// that would fill the disk.
const maxText = 32 << 20

var errTooMuchText = fmt.Errorf("the cell printed more than %d MiB; print less, or write to a file", maxText>>20)

// A capture holds what a process prints, in two files. Unlike pipes, files can
// be read up to an exact moment: the one at which the process waits for a
// figure to be taken. So text and figures are in the same order on every run.
type capture struct {
	files [2]*os.File // standard output and standard error
	taken [2]int64
}

func (s *session) capture(cmd *exec.Cmd) (*capture, error) {
	c := new(capture)
	for i := range c.files {
		f, err := os.CreateTemp(s.module.dir, ".text-")
		if err != nil {
			c.close()
			return nil, err
		}
		c.files[i] = f
	}
	cmd.Stdout, cmd.Stderr = c.files[0], c.files[1]
	return c, nil
}

func (c *capture) close() {
	for _, f := range c.files {
		if f != nil {
			_ = f.Close()
			_ = os.Remove(f.Name())
		}
	}
}

// take returns what was printed on each stream since the last call.
func (c *capture) take() (stdout, stderr string) {
	var text [2]string
	for i, f := range c.files {
		data, _ := io.ReadAll(io.NewSectionReader(f, c.taken[i], maxText)) // A local file that is open.
		c.taken[i] += int64(len(data))
		text[i] = strings.ToValidUTF8(string(data), "\uFFFD")
	}
	return text[0], text[1]
}

func (c *capture) overflows() bool {
	for _, f := range c.files {
		if info, err := f.Stat(); err == nil && info.Size() > maxText {
			return true
		}
	}
	return false
}

// wait waits for a process that has started, and ends it if it prints too much.
func (c *capture) wait(cmd *exec.Cmd) error {
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	tick := time.NewTicker(100 * time.Millisecond)
	defer tick.Stop()
	for {
		select {
		case err := <-done:
			if c.overflows() {
				return errTooMuchText
			}
			return err
		case <-tick.C:
			if c.overflows() {
				_ = cmd.Process.Kill() // It may just have ended.
			}
		}
	}
}

// flush moves captured text to the cell, and returns that of standard error.
func (s *session) flush(c *capture) string {
	stdout, stderr := c.take()
	s.printf("stdout", "%s", s.scrub(stdout))
	s.printf("stderr", "%s", s.scrub(stderr))
	return s.scrub(stderr)
}

// scrub takes the one name that differs from run to run out of a text.
func (s *session) scrub(text string) string {
	return strings.ReplaceAll(text, s.module.dir, "$GONB_TMP_DIR")
}

// runTool runs a shell command. As in GoNB, its exit status is only shown.
func (s *session) runTool(cmd *exec.Cmd) error {
	c, err := s.capture(cmd)
	if err != nil {
		return err
	}
	defer c.close()
	if err = cmd.Start(); err == nil {
		err = c.wait(cmd)
	}
	s.flush(c)
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		s.printf("stderr", "%v\n", err)
		return nil
	}
	return err
}

// runProgram runs a cell's executable and gathers what it prints and shows.
func (s *session) runProgram(ctx context.Context, binary string) error {
	pipe, err := newPipe(s.module.path(".display"))
	if err != nil {
		return err
	}
	defer pipe.close()
	cmd := command(ctx, s.dir, append(s.env, display.PipeEnv+"="+pipe.path), binary, s.args...)
	c, err := s.capture(cmd)
	if err != nil {
		return err
	}
	defer c.close()
	if err := cmd.Start(); err != nil {
		return err
	}
	exit := make(chan error, 1)
	go func() {
		err := c.wait(cmd)
		pipe.finish()
		exit <- err
	}()

	unreadable := s.receive(pipe.reader, c)
	if unreadable != nil {
		_ = cmd.Process.Kill() // It may just have ended.
	}
	err = <-exit
	if unreadable != nil && (err == nil || !errors.Is(unreadable, io.ErrUnexpectedEOF)) {
		return unreadable // A message that a crash cut off is not the cause.
	}
	stderr := s.flush(c)
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return crash{err, stderr}
	}
	return err
}

// receive adds the rich output on a pipe to the cell, until the pipe ends.
func (s *session) receive(pipe io.Reader, c *capture) error {
	for messages := display.NewReader(pipe); ; {
		m, err := messages.Next()
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, os.ErrDeadlineExceeded):
			return nil
		case errors.Is(err, display.ErrInteractive):
			return fmt.Errorf("%w; %s", err, useKernel)
		case err != nil:
			return err
		case !m.IsProgress():
			s.flush(c)
			s.show(m)
		}
	}
}

// show adds a display to the cell, or updates the one with its ID in any cell.
func (s *session) show(m display.Message) {
	data := notebook.Bundle{}
	for mime, value := range m.Data {
		switch value := value.(type) {
		case []byte:
			data[mime] = base64.StdEncoding.EncodeToString(value)
		case string:
			data[mime] = value
		}
	}
	for _, cell := range s.nb.Cells {
		for i, out := range cell.Outputs {
			if m.DisplayID != "" && out.DisplayID == m.DisplayID {
				cell.Outputs[i].Data = data
				return
			}
		}
	}
	s.cell.Append(notebook.Output{Kind: notebook.Display, Data: data, DisplayID: m.DisplayID})
}
