package runner

import (
	"context"
	"debug/buildinfo"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/barmap/barmap/internal/notebook/program"
	"github.com/barmap/barmap/internal/sourcehash"
)

// ModuleLine is the line with which a notebook finds barmap one folder up.
const ModuleLine = "!*go mod edit -require " + sourcehash.Library + "@v0.0.0 -replace " + sourcehash.Library + `="$GONB_DIR/.."`

// build compiles a program and returns the path of its executable, or "" if it
// has nothing to do and was not linked.
func (s *session) build(ctx context.Context, p program.Program) (binary string, err error) {
	m := &s.module
	if err := s.prepare(ctx); err != nil {
		return "", err
	}
	if err := s.learnNames(ctx, p.Imports()); err != nil {
		return "", err
	}
	source, err := p.Source(m.dir, m.known)
	if err != nil {
		return "", err
	}
	if name := regexp.MustCompile(`(?m)^import .*"` + gonbModule + `/(gonbui.*)"$`).FindStringSubmatch(source); name != nil {
		return "", fmt.Errorf("barmap's runner lacks GoNB's package %s; %s", name[1], useKernel)
	}
	if err := os.WriteFile(m.path("main.go"), []byte(source), 0o666); err != nil {
		return "", err
	}

	args := []string{"list", "-export"} // This compiles, and does not link.
	if p.Acts() {
		// Half of the linker's time goes into tables that only debuggers read.
		// -trimpath would compile anew all that "go run ./cmd/barmap" has cached.
		binary = m.path("cell")
		args = []string{"build", "-o", binary, "-ldflags=-s -w"}
	}
	args = slices.Concat(args, []string{"-buildvcs=false"}, m.flags)
	if _, err = s.goTool(ctx, args...); err != nil && m.autoGet && lacksModules(err) {
		if _, err = s.goTool(ctx, "get"); err == nil {
			_, err = s.goTool(ctx, args...)
		}
	}
	if err == nil && binary != "" {
		err = m.noteLinked(binary)
	}
	return binary, err
}

// learnNames finds out what the packages that cells import are called, which
// their paths do not always tell.
func (s *session) learnNames(ctx context.Context, imports []program.Import) error {
	var paths []string
	for _, imp := range imports {
		if s.module.named[imp.Path] || isStandard(imp.Path) {
			continue
		}
		if strings.HasPrefix(imp.Path, sourcehash.Library+"/") && !strings.Contains(string(s.module.goMod), sourcehash.Library) {
			return fmt.Errorf("the notebook does not say where barmap is; in a notebooks folder, begin it with\n%s", ModuleLine)
		}
		paths = append(paths, imp.Path)
	}
	if len(paths) > 0 {
		s.module.known = append(s.module.known, s.listPackages(ctx, paths...)...)
	}
	return nil
}

func lacksModules(err error) bool {
	signs := []string{"no required module provides", "is replaced but not required", "updates to go.mod needed", "missing go.sum entry"}
	return slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(err.Error(), sign) })
}

func (m *module) noteLinked(binary string) error {
	info, err := buildinfo.ReadFile(binary)
	if err != nil {
		return err
	}
	if m.linked == nil {
		m.linked = map[string]bool{}
	}
	for _, dep := range info.Deps {
		m.linked[dep.Path] = true
	}
	return nil
}

func (s *session) tools(ctx context.Context) (Tools, error) {
	goVersion, err := s.goTool(ctx, "env", "GOVERSION")
	if err != nil {
		return Tools{}, err
	}
	modules, err := requiredModules(s.module.dir)
	modules = slices.DeleteFunc(modules, func(m Module) bool { return !s.module.linked[m.Path] })
	return Tools{Runner: "barmap's own runner", Language: strings.TrimSpace(goVersion), Modules: modules}, err
}

// requiredModules returns the modules of the go.mod in dir, sorted by path.
func requiredModules(dir string) ([]Module, error) {
	file, err := readModFile(dir)
	if err != nil {
		return nil, err
	}
	var modules []Module
	for _, r := range file.Require {
		m := Module{Path: r.Mod.Path, Version: r.Mod.Version}
		for _, replace := range file.Replace {
			if replace.Old.Path == m.Path {
				m.Version = replace.New.String()
			}
		}
		for _, local := range localModules(file, dir) {
			if local.Old.Path == m.Path {
				m.Version = ""
				if m.Hash, err = sourcehash.Of(m.Path, local.New.Path); err != nil {
					return nil, err
				}
			}
		}
		modules = append(modules, m)
	}
	slices.SortFunc(modules, func(a, b Module) int { return strings.Compare(a.Path, b.Path) })
	return modules, nil
}
