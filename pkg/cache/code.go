package cache

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/barmap/barmap/internal/sourcehash"
)

// A code says which version of each function this process runs.
//
// For an ordinary program that is the hash of its executable. But each cell of
// a notebook is another executable, so there it is put together from what cells
// share: the toolchain, the modules, and the text of the function itself.
type code struct {
	version string // what holds for all functions
	modules []*debug.Module
	cell    *cell // nil outside a notebook
}

var running struct {
	once sync.Once
	code *code
	err  error
}

func thisCode() (*code, error) {
	running.once.Do(func() { running.code, running.err = identify() })
	return running.code, running.err
}

func identify() (*code, error) {
	exe, err := os.Executable()
	if err != nil {
		return nil, err
	}
	dir := os.Getenv("GONB_TMP_DIR")
	info, ok := debug.ReadBuildInfo()
	if ok && sameFile(dir, filepath.Dir(exe)) && !exists(filepath.Join(dir, "go.work")) && exists(filepath.Join(dir, "main.go")) {
		return identifyCell(dir, info)
	}
	sum, err := hashFile(exe)
	return &code{version: sum}, err
}

func identifyCell(dir string, info *debug.BuildInfo) (*code, error) {
	c := &code{version: info.GoVersion, modules: info.Deps, cell: &cell{dir: dir}}
	for _, s := range info.Settings {
		if strings.HasPrefix(s.Key, "GO") || s.Key == "-tags" {
			c.version += " " + s.Key + "=" + s.Value
		}
	}
	for _, m := range info.Deps {
		if m.Replace == nil || m.Replace.Sum != "" {
			continue
		}
		folder := m.Replace.Path
		if !filepath.IsAbs(folder) {
			folder = filepath.Join(dir, folder)
		}
		sum, err := sourcehash.Of(m.Path, folder)
		if err != nil {
			return nil, err
		}
		c.version += " " + sum
	}
	return c, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errors.Join(errA, errB) == nil && os.SameFile(x, y)
}

// ofFunc returns a text that changes when the code of a function does.
func (c *code) ofFunc(fn reflect.Value) (string, error) {
	f := runtime.FuncForPC(fn.Pointer())
	full := f.Name()
	if regexp.MustCompile(`\.func\d+(\.|$)|-fm$|^reflect\.`).MatchString(full) {
		return "", fmt.Errorf("a %v here is a function literal or a method value, which may hide inputs; "+
			"declare it as func name(…), and pass it all that it needs", fn.Type())
	}
	// The runtime does not tell type arguments. In pkg/ph they all show in the signature.
	if strings.Contains(full, "[...]") && !strings.HasPrefix(full, sourcehash.Library+"/pkg/ph") {
		return "", fmt.Errorf("%s is generic, and its type arguments cannot be seen; call it from a function that is not", full)
	}
	slash := strings.LastIndexByte(full, '/') + 1
	pkg, name, _ := strings.Cut(full[slash:], ".")
	source, err := c.of(strings.ReplaceAll(full[:slash]+pkg, "%2e", "."), name)
	return full + "\n" + source, err
}

// of returns a text that changes, if version does not, when the function, method
// or type of the given name does.
func (c *code) of(pkg, name string) (string, error) {
	if c.cell == nil {
		return "", nil
	}
	if pkg != "main" {
		return c.moduleSums(pkg), nil
	}
	name = strings.TrimLeft(name, "(*")
	name = name[:strings.IndexAny(name+".", ".[)")]
	source, imports, err := c.cell.reachedFrom(name)
	return source + c.moduleSums(imports...), err
}

// moduleSums returns the checksums of the modules that packages come from.
func (c *code) moduleSums(packages ...string) string {
	var sums string
	for _, pkg := range packages {
		for _, m := range c.modules {
			if strings.HasPrefix(pkg+"/", m.Path+"/") {
				if m.Replace != nil {
					m = m.Replace
				}
				sums += " " + m.Sum
			}
		}
	}
	return sums
}
