package memory

import (
	"os"
	"syscall"
)

// SaveAddressSpace starts the program again, with one arena for the C library,
// if its address space is limited. A command calls it before anything else.
//
// Go links that library wherever a C compiler is installed. It reserves 64 MB
// for each thread, which under ulimit -v 1048576 leaves no room for data.
func SaveAddressSpace() {
	const variable = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > unlimited/2 || os.Getenv(variable) != "" {
		return
	}
	if program, err := os.Executable(); err == nil {
		// If this fails, the program goes on with less room.
		_ = syscall.Exec(program, os.Args, append([]string{variable + "=1"}, os.Environ()...))
	}
}
