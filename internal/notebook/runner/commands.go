package runner

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/notebook"
	"github.com/barmap/barmap/internal/notebook/program"
)

const useKernel = "run the notebook in the real kernel, with --kernel gonb"

// checkSupported refuses a cell that needs the real kernel.
func checkSupported(cell program.Cell) *CellError {
	refuse := func(line int, format string, args ...any) *CellError {
		return &CellError{Cell: cell.Number, Problems: []Problem{{Cell: cell.Number, Line: line, Message: fmt.Sprintf(format, args...)}}}
	}
	kernelOnly := []string{
		"%%gx", "%capture", "%goworkfix", "%help", "%list", "%ls", "%test", "%version",
		"%wasm", "%widgets", "%widgets_hb", "%with_inputs", "%with_password",
	}
	for _, c := range cell.Commands {
		switch {
		case slices.Contains(kernelOnly, c.Name):
			return refuse(c.Line, "barmap's runner lacks GoNB's %s; %s", c.Name, useKernel)
		case action(c.Name) == nil:
			return refuse(c.Line, "%s is not a GoNB command; remove the line", c.Name)
		case len(c.Name) > 2 && c.Name[1] == '%' && c.Input == "":
			return refuse(c.Line, "%s must be the first line of its cell", c.Name)
		}
	}
	files := token.NewFileSet()
	file, _ := parser.ParseFile(files, "", cell.Code, parser.ImportsOnly) // A syntax error is reported in its turn.
	for _, spec := range file.Imports {
		if err := checkImport(strings.Trim(spec.Path.Value, "\"`")); err != nil {
			return refuse(files.Position(spec.Pos()).Line, "%v", err)
		}
	}
	return nil
}

func checkImport(path string) error {
	if name, ok := strings.CutPrefix(path, gonbModule+"/"); ok && strings.HasPrefix(name, "gonbui") {
		return fmt.Errorf("barmap's runner lacks GoNB's package %s; %s, or in JupyterLab if it has widgets", name, useKernel)
	}
	return nil
}

const gonbModule = "github.com/janpfeifer/gonb"

// action returns what a command does, or nil for one that the runner lacks.
func action(name string) func(*session, context.Context, program.Command) error {
	switch name {
	case "!", "!*":
		return (*session).shell
	case "%%script", "%%bash", "%%sh":
		return (*session).script
	case "%%writefile":
		return (*session).writeFile
	case "%%", "%main", "%args", "%exec":
		return (*session).setArgs
	case "%env":
		return (*session).setEnv
	case "%cd":
		return (*session).changeDir
	case "%goflags", "%autoget", "%noautoget":
		return (*session).configureBuild
	case "%reset":
		return (*session).reset
	case "%rm", "%remove":
		return (*session).remove
	case "%track", "%untrack": // These only serve completion in the editor.
		return func(*session, context.Context, program.Command) error { return nil }
	}
	return nil
}

func (s *session) obey(ctx context.Context, c program.Command) error {
	return action(c.Name)(s, ctx, c)
}

func (s *session) shell(ctx context.Context, c program.Command) error {
	shell, dir := "bash", s.dir
	if _, err := exec.LookPath(shell); err != nil {
		shell = "sh"
	}
	if c.Name == "!*" {
		dir = s.module.dir
	}
	return s.runTool(command(ctx, dir, s.env, shell, "-c", c.Args[0]))
}

func (s *session) script(ctx context.Context, c program.Command) error {
	words := c.Args
	if c.Name != "%%script" {
		words = append([]string{c.Name[2:]}, words...)
	}
	if len(words) == 0 {
		return errors.New("%%script needs the command to feed the cell to")
	}
	cmd := command(ctx, s.dir, s.env, words[0], words[1:]...)
	cmd.Stdin = strings.NewReader(c.Input)
	return s.runTool(cmd)
}

func (s *session) writeFile(_ context.Context, c program.Command) error {
	args, mode, verb := c.Args, os.O_TRUNC, "written"
	if len(args) == 2 && args[0] == "-a" {
		args, mode, verb = args[1:], os.O_APPEND, "appended"
	}
	if len(args) != 1 {
		return errors.New("%%writefile takes one file name, after an optional -a")
	}
	f, err := os.OpenFile(s.resolve(os.Expand(args[0], s.getenv)), os.O_WRONLY|os.O_CREATE|mode, 0o666)
	if err != nil {
		return err
	}
	_, err = f.WriteString(c.Input)
	s.printf("stderr", "Cell contents %s to %q.\n", verb, args[0])
	return errors.Join(err, f.Close())
}

func (s *session) setArgs(_ context.Context, c program.Command) error {
	s.args = c.Args
	if c.Name == "%exec" {
		if len(c.Args) == 0 {
			return errors.New("%exec needs the name of a function")
		}
		s.args = c.Args[1:]
	}
	return nil
}

func (s *session) setEnv(_ context.Context, c program.Command) error {
	args := c.Args
	if len(args) == 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	if len(args) != 2 || args[0] == "" {
		return errors.New("%env takes a name and a value")
	}
	s.env = append(s.env, args[0]+"="+args[1])
	s.printf("stdout", "Set: %s=%q\n", args[0], args[1])
	return nil
}

func (s *session) changeDir(_ context.Context, c program.Command) error {
	if len(c.Args) == 0 {
		s.printf("stdout", "Current directory: %q\n", s.dir)
		return nil
	}
	dir, err := realPath(s.resolve(c.Args[0]))
	if info, _ := os.Stat(dir); err != nil || info == nil || !info.IsDir() || len(c.Args) > 1 {
		return fmt.Errorf("%%cd: there is no folder %q", strings.Join(c.Args, " "))
	}
	s.dir, s.env = dir, append(s.env, "GONB_DIR="+dir)
	s.printf("stdout", "Changed directory to %q\n", c.Args[0])
	return nil
}

func (s *session) configureBuild(_ context.Context, c program.Command) error {
	if c.Name != "%goflags" {
		s.module.autoGet = c.Name == "%autoget"
		return nil
	}
	if len(c.Args) > 0 {
		s.module.flags = slices.DeleteFunc(c.Args, func(arg string) bool { return arg == "" })
	}
	s.printf("stdout", "%%goflags=%q\n", s.module.flags)
	return nil
}

func (s *session) reset(ctx context.Context, c program.Command) error {
	switch {
	case len(c.Args) == 0:
		s.program = program.Program{}
	case !slices.Equal(c.Args, []string{"go.mod"}):
		return errors.New("%reset takes go.mod, or nothing")
	}
	return s.resetModule(ctx)
}

func (s *session) remove(_ context.Context, c program.Command) error {
	for _, name := range c.Args {
		var found bool
		if s.program, found = s.program.Remove(name); !found {
			s.printf("stderr", "%s is not declared, so it was not removed\n", name)
		}
	}
	return nil
}

func (s *session) printf(stream, format string, args ...any) {
	s.cell.Append(notebook.Output{Kind: notebook.Stream, Name: stream, Text: fmt.Sprintf(format, args...)})
}

func (s *session) getenv(name string) string {
	for _, entry := range slices.Backward(s.env) {
		if value, ok := strings.CutPrefix(entry, name+"="); ok {
			return value
		}
	}
	return ""
}

// resolve returns the absolute form of a path that a command names.
func (s *session) resolve(path string) string {
	if path == "~" || strings.HasPrefix(path, "~/") {
		path = s.getenv("HOME") + path[1:]
	}
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(s.dir, path)
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }
