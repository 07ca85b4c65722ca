package runner

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"html"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/barmap/barmap/internal/display"
	"github.com/barmap/barmap/internal/notebook"
)

// nbconvertConfig makes nbconvert stop at a failure and still hand over the
// notebook, whose outputs alone say what went wrong.
const nbconvertConfig = `
failed = []

def note(cell, **_):
    if "` + mayFailTag + `" not in cell.metadata.get("tags", []):
        failed.append(cell)

def skip_after_failure(cell, **_):
    if failed:
        cell.source = ""

c.ExecutePreprocessor.allow_errors = True
c.ExecutePreprocessor.on_cell_error = note
c.ExecutePreprocessor.on_cell_start = skip_after_failure
c.ExecutePreprocessor.record_timing = False
c.ExecutePreprocessor.store_widget_state = False
`

// RunInJupyter is like [Run], but has Jupyter's nbconvert execute the notebook
// in the kernel of the given name.
func RunInJupyter(ctx context.Context, nb *notebook.Notebook, kernel string, opts Options) (Tools, error) {
	if _, err := exec.LookPath("jupyter"); err != nil {
		return Tools{}, errors.New("--kernel needs jupyter, which is not on the PATH; barmap doctor says how to get it")
	}
	dir, err := realPath(opts.Dir)
	if err != nil {
		return Tools{}, err
	}
	tmp, err := tempDir()
	if err != nil {
		return Tools{}, err
	}
	defer func() { _ = os.RemoveAll(tmp) }()

	sent := notebook.Notebook{Metadata: nb.Metadata, Cells: slices.Clone(nb.Cells)}
	for i := range sent.Cells {
		sent.Cells[i].Count, sent.Cells[i].Outputs = 0, nil
		delete(sent.Cells[i].Metadata, "execution")
	}
	if nb.Language() == "go" { // Only the kernel knows which modules it has chosen.
		sent.Cells = append(sent.Cells, notebook.Cell{Kind: notebook.Code, Source: `!*cp go.mod "$BARMAP_REPORT_DIR"`})
	}
	env := slices.Concat(os.Environ(), opts.Env, []string{"BARMAP_REPORT_DIR=" + tmp})
	done, err := nbconvert(ctx, &sent, kernel, dir, tmp, env)
	if err != nil {
		return Tools{}, err
	}

	nb.Metadata = done.Metadata
	for i := range nb.Cells {
		cell := &nb.Cells[i]
		cell.Count, cell.Outputs = done.Cells[i].Count, nil
		for _, out := range done.Cells[i].Outputs {
			if !isSpentProgress(out) {
				cell.Append(out)
			}
		}
		if failure := kernelFailure(nb, i); failure != nil && !cell.HasTag(mayFailTag) {
			return Tools{}, failure.quoting(nb)
		}
	}
	tools := Tools{Runner: "the " + kernel + " kernel, through Jupyter", Language: nb.LanguageVersion()}
	if nb.Language() != "go" {
		tools.Language = nb.Language() + " " + tools.Language
	} else if tools.Modules, err = requiredModules(tmp); errors.Is(err, os.ErrNotExist) {
		err = nil // The kernel is not GoNB.
	}
	return tools, err
}

func nbconvert(ctx context.Context, nb *notebook.Notebook, kernel, dir, tmp string, env []string) (*notebook.Notebook, error) {
	config := filepath.Join(tmp, "config.py")
	var in, log bytes.Buffer
	if err := errors.Join(os.WriteFile(config, []byte(nbconvertConfig), 0o666), nb.Write(&in)); err != nil {
		return nil, err
	}
	// A kernel may print on Jupyter's standard output, so the result goes to a file.
	cmd := command(ctx, dir, env, "jupyter", "nbconvert", "--config", config, "--stdin", "--execute",
		"--ExecutePreprocessor.kernel_name="+kernel, "--to", "notebook", "--output-dir", tmp, "--output", "done.ipynb")
	cmd.Stdin, cmd.Stderr = &in, &log
	cmd.WaitDelay = 10 * time.Second // After an interrupt, Jupyter has a kernel to stop.
	if err := cmd.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		if strings.Contains(log.String(), "No such kernel") {
			return nil, fmt.Errorf("there is no Jupyter kernel %q; see \"jupyter kernelspec list\", and barmap doctor for how to get GoNB", kernel)
		}
		return nil, fmt.Errorf("jupyter nbconvert failed: %s; barmap doctor checks the set-up", cmp.Or(lastLines(log.String(), 1), err.Error()))
	}
	done, err := notebook.Read(filepath.Join(tmp, "done.ipynb"))
	if err == nil && len(done.Cells) != len(nb.Cells) {
		err = fmt.Errorf("jupyter nbconvert returned %d cells of %d", len(done.Cells), len(nb.Cells))
	}
	return done, err
}

// isSpentProgress recognises the empty output that a progress bar leaves.
func isSpentProgress(out notebook.Output) bool {
	return out.Kind == notebook.Display && len(out.Data) <= 1 && out.Data[display.Text] == ""
}

// kernelFailure returns the error among the outputs of the ith cell, or nil.
func kernelFailure(nb *notebook.Notebook, i int) *CellError {
	outputs := nb.Cells[i].Outputs
	at := slices.IndexFunc(outputs, func(out notebook.Output) bool { return out.Kind == notebook.Failure })
	if at < 0 {
		return nil
	}
	var problems []Problem
	var stderr string
	for _, out := range outputs {
		problems = append(problems, gonbProblems(nb, out.Data.Text(display.HTML))...)
		if out.Kind == notebook.Stream && out.Name == "stderr" {
			stderr += out.Text
		}
	}
	switch failure := outputs[at]; {
	case strings.HasPrefix(failure.Text, "exit status"):
		p := crash{errors.New(failure.Text), strings.TrimSuffix(stderr, failure.Text+"\n")}.problem()
		if len(problems) > 0 { // They are the frames of a panic.
			p.Cell, p.Line = problems[0].Cell, problems[0].Line
		}
		problems = []Problem{p}
	case len(problems) == 0:
		problems = []Problem{{Message: failure.Name + ": " + failure.Text}}
	}
	return &CellError{Cell: i + 1, Problems: problems}
}

// gonbProblems reads the compiler's messages back from GoNB's display of them.
func gonbProblems(nb *notebook.Notebook, page string) []Problem {
	if !strings.Contains(page, "gonb-err-context") {
		return nil
	}
	var problems []Problem
	row := regexp.MustCompile(`<div style="white-space: pre-wrap;">(?:.*?Cell\[(\d+)\]: Line (\d+))?(?:.*?</span></span>)?([^<]*)`)
	for _, m := range row.FindAllStringSubmatch(page, -1) {
		if message := strings.TrimSpace(html.UnescapeString(m[3])); m[2] != "" || message != "" && message[0] != '#' {
			problems = append(problems, Problem{Cell: cellWithCount(nb, atoi(m[1])), Line: atoi(m[2]), Message: message})
		}
	}
	return problems
}

// cellWithCount returns the number of the cell that ran as the countth, or 0.
func cellWithCount(nb *notebook.Notebook, count int) int {
	return 1 + slices.IndexFunc(nb.Cells, func(c notebook.Cell) bool { return count > 0 && c.Count == count })
}
