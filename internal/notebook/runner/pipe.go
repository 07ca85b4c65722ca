package runner

import (
	"os"
	"time"
)

// A pipe is the named pipe on which a cell sends rich output.
type pipe struct {
	path   string
	reader *os.File
	// keeper holds the pipe open, so that opening it blocks neither side and
	// it has no end before the cell has one.
	keeper *os.File
}

func newPipe(path string) (*pipe, error) {
	if err := makeFIFO(path); err != nil {
		return nil, err
	}
	p := &pipe{path: path}
	var err error
	if p.keeper, err = os.OpenFile(path, os.O_RDWR, 0); err == nil {
		p.reader, err = os.Open(path)
	}
	if err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

// finish lets the reader reach the end. The deadline is for a process that the
// cell left behind with the pipe open.
func (p *pipe) finish() {
	_ = p.keeper.Close()
	_ = p.reader.SetReadDeadline(time.Now().Add(time.Minute))
}

func (p *pipe) close() {
	_ = p.keeper.Close()
	_ = p.reader.Close()
	_ = os.Remove(p.path)
}
