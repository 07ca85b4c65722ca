// Package runner executes a notebook from top to bottom: by itself, with only
// Go installed, or through Jupyter.
//
// By itself it does what GoNB would, without being a Jupyter kernel. It builds
// each cell in a temporary module, runs it in the notebook's folder, and plays
// the kernel's end of the pipe that carries figures.
package runner

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/barmap/barmap/internal/notebook"
	"github.com/barmap/barmap/internal/notebook/program"
)

// Options are the surroundings of a run.
type Options struct {
	Dir      string                // the notebook's folder, where cells run
	Env      []string              // added to the environment of cells, as KEY=value
	Progress func(done, total int) // called before each code cell; may be nil
}

// Tools are what a notebook was run with.
type Tools struct {
	Runner   string // for example "the gonb kernel, through Jupyter"
	Language string // with its version, for example "go1.26.0"
	Modules  []Module
}

// A Module is a Go module that cells were built with.
type Module struct {
	Path    string
	Version string // "" for one that is used from a folder
	Hash    string // of the source in that folder
}

// The tags with which Jupyter's own batch runner is steered.
const (
	skipTag    = "skip-execution"
	mayFailTag = "raises-exception"
)

// Run executes a Go notebook, and replaces the outputs of its cells. It stops
// at the first cell that fails, with a [*CellError]. A notebook that needs more
// of GoNB than the runner has is refused before any cell runs.
func Run(ctx context.Context, nb *notebook.Notebook, opts Options) (Tools, error) {
	var cells []program.Cell
	for i := range nb.Cells {
		c := &nb.Cells[i]
		c.Count, c.Outputs = 0, nil
		delete(c.Metadata, "execution") // Jupyter's timings
		if c.Kind == notebook.Code && !c.HasTag(skipTag) && !isBlank(c.Source) {
			cells = append(cells, program.Split(i+1, c.Source))
		}
	}
	for _, cell := range cells {
		if err := checkSupported(cell); err != nil {
			return Tools{}, err.quoting(nb)
		}
	}

	s, err := newSession(ctx, nb, opts)
	if err != nil {
		return Tools{}, err
	}
	defer s.close()
	for n, cell := range cells {
		if opts.Progress != nil {
			opts.Progress(n, len(cells))
		}
		s.cell = &nb.Cells[cell.Number-1]
		s.cell.Count = n + 1
		err := s.execute(ctx, cell)
		if ctx.Err() != nil {
			return Tools{}, ctx.Err()
		}
		if err == nil {
			continue
		}
		failure := asCellError(cell.Number, err).quoting(nb)
		if !s.cell.HasTag(mayFailTag) {
			return Tools{}, failure
		}
		s.cell.Append(failure.output())
	}
	return s.tools(ctx)
}

// A session is what a kernel remembers from one cell to the next.
type session struct {
	nb      *notebook.Notebook
	cell    *notebook.Cell // the one that is running
	dir     string         // where cells run
	env     []string
	args    []string // for the current cell's program
	module  module
	program program.Program
}

func newSession(ctx context.Context, nb *notebook.Notebook, opts Options) (*session, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, errors.New("cells are built with the go command, which is not on the PATH; get it from https://go.dev/dl")
	}
	dir, err := realPath(opts.Dir)
	if err != nil {
		return nil, err
	}
	tmp, err := tempDir()
	if err != nil {
		return nil, err
	}
	s := &session{nb: nb, dir: dir, module: module{dir: tmp, autoGet: true}}
	s.env = slices.Concat(os.Environ(), opts.Env, []string{"GONB_DIR=" + dir, "GONB_TMP_DIR=" + tmp})
	s.module.catalog = catalog{
		goTool: func(args ...string) (string, error) { return s.goTool(ctx, args...) },
		lists:  map[string][]listing{},
	}
	if err := s.resetModule(ctx); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

func (s *session) close() { _ = os.RemoveAll(s.module.dir) }

func (s *session) execute(ctx context.Context, cell program.Cell) error {
	s.args = nil
	for _, command := range cell.Commands {
		if err := s.obey(ctx, command); err != nil {
			return &CellError{Cell: cell.Number, Problems: []Problem{{Cell: cell.Number, Line: command.Line, Message: err.Error()}}}
		}
	}
	if cell.Code == "" {
		return nil
	}
	next, err := s.program.Add(cell)
	if err != nil {
		return err
	}
	binary, err := s.build(ctx, next)
	if err != nil {
		return err
	}
	s.program = next // As in GoNB, what compiled is kept even if it then fails.
	if binary == "" {
		return nil
	}
	return s.runProgram(ctx, binary)
}

// command prepares a process in dir, which ends with ctx.
func command(ctx context.Context, dir string, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Env = dir, append(slices.Clip(env), "PWD="+dir)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = time.Second
	return cmd
}

// realPath resolves links, so that "$GONB_DIR/.." means the same to the go
// command, which reads it as text, as to the system.
func realPath(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(dir)
}

func tempDir() (string, error) {
	tmp, err := os.MkdirTemp("", "barmap-report-")
	if err != nil {
		return "", err
	}
	return realPath(tmp)
}
