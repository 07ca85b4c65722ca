package display

import (
	"bufio"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"strings"
)

// ErrInteractive is the error for a cell that asks the kernel for input or
// talks to a widget, which only a live notebook can answer.
var ErrInteractive = errors.New("the cell uses gonbui's widgets or input prompts")

// Reader is the kernel's end of the pipe. It reads what a [Writer] and gonbui's
// display functions write, also when both write to one stream.
type Reader struct {
	in  *bufio.Reader
	dec *gob.Decoder
}

// NewReader returns a Reader of the stream that one process writes to r.
func NewReader(r io.Reader) *Reader {
	in := bufio.NewReader(r)
	return &Reader{in: in, dec: gob.NewDecoder(in)}
}

// Next returns the next message, or io.EOF after the last. After any other
// error the caller should drain the stream or stop the cell, which may be
// waiting to write.
func (r *Reader) Next() (Message, error) {
	r.skipFences()
	var m Message
	err := r.dec.Decode(&m)
	switch {
	case err == nil:
		return m, nil
	case errors.Is(err, io.EOF):
		return Message{}, io.EOF
	case strings.Contains(err.Error(), "gonbui/protocol."):
		// gob has no error value for a type that is not registered.
		return Message{}, ErrInteractive
	}
	return Message{}, fmt.Errorf("cannot read the cell's output: %w", err)
}

func (r *Reader) skipFences() {
	for {
		if next, err := r.in.Peek(fenceSize); err != nil || string(next[:len(fencePrefix)]) != fencePrefix {
			return
		}
		_, _ = r.in.Discard(fenceSize) // Peek has buffered them.
	}
}
