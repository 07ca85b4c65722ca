// Package cache keeps the results of slow calls on disk.
//
// GoNB runs each cell as a new process, which computes every top-level variable
// again. Wrap the slow function, and only the first cell pays:
//
//	var m = ph.Must(cache.Func(rips.Inclusion)(ctx, some, all, rips.Options{MaxDim: 1}))
//
// A result is found by the content of the arguments and the version of the code,
// so there is no name to choose and nothing to invalidate. Entries are written
// atomically, a damaged one is computed again, and those that have gone unused
// longest make room for new ones.
//
// Two environment variables set it up. BARMAP_CACHE is its folder, or "off"; the
// default is barmap/results in [os.UserCacheDir]. BARMAP_CACHE_SIZE is its
// limit, such as 500M; the default is 1 GiB.
package cache

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"reflect"
)

// Func returns a function like f that remembers its results across processes.
//
// What f returns must depend on its arguments alone. They count by content, all
// the way down, except for a [context.Context] and a [ph.Progress]. A string that
// names a file counts with that file's content. Errors are not remembered, and
// whatever else f does, such as printing, is not repeated.
//
// f and the functions among its arguments must be declared by name, since the
// variables that a function literal captures cannot be seen. One of your own may
// not be generic, and in a notebook it may use no top-level variable other than
// a context or another Func. Results must survive [encoding/gob], as all of
// barmap's do. A call that breaks one of these rules returns an error that says
// how; if f has no error result, the call is just not cached.
func Func[F any](f F) F {
	fn := reflect.ValueOf(f)
	if fn.Kind() != reflect.Func || fn.IsNil() {
		return f
	}
	return reflect.MakeFunc(fn.Type(), newCall(fn).do).Interface().(F)
}

// Clear removes every stored result.
func Clear() error {
	s, err := openStore()
	if err != nil {
		return err
	}
	return s.trim(0)
}

// A call is a function with what is known of its results.
type call struct {
	fn     reflect.Value
	values int // how many results come before the error
}

func newCall(fn reflect.Value) call {
	n := fn.Type().NumOut()
	if n > 0 && fn.Type().Out(n-1) == reflect.TypeFor[error]() {
		n--
	}
	return call{fn, n}
}

func (c call) canFail() bool { return c.values < c.fn.Type().NumOut() }

func (c call) do(args []reflect.Value) []reflect.Value {
	s, err := openStore()
	var k key
	if err == nil && s.dir != "" && c.values > 0 {
		k, err = keyOf(c.fn, args)
	}
	if err != nil && c.canFail() {
		return c.failure(err)
	}
	if k == (key{}) {
		return c.compute(args)
	}
	if data, ok := s.get(k); ok {
		if results, err := c.decode(data); err == nil {
			return results
		}
	}

	results := c.compute(args)
	if c.canFail() && !results[c.values].IsNil() {
		return results
	}
	data, copies, err := c.encode(results)
	switch {
	case err == nil:
		s.put(k, data)
		return copies // They are exactly what later calls will get.
	case c.canFail():
		return c.failure(fmt.Errorf("the result cannot be stored: %w", err))
	}
	return results
}

func (c call) compute(args []reflect.Value) []reflect.Value {
	if c.fn.Type().IsVariadic() {
		return c.fn.CallSlice(args)
	}
	return c.fn.Call(args)
}

// zeros returns new, settable results.
func (c call) zeros() []reflect.Value {
	var results []reflect.Value
	for t := range c.fn.Type().Outs() {
		results = append(results, reflect.New(t).Elem())
	}
	return results
}

func (c call) failure(err error) []reflect.Value {
	results := c.zeros()
	results[c.values].Set(reflect.ValueOf(fmt.Errorf("cache: %w", err)))
	return results
}

// record returns a new struct with a field for each result. Unlike a value of
// its own, a field may be nil or an interface in gob.
func (c call) record() reflect.Value {
	fields := make([]reflect.StructField, c.values)
	for i := range fields {
		fields[i] = reflect.StructField{Name: fmt.Sprint("Result", i), Type: c.fn.Type().Out(i)}
	}
	return reflect.New(reflect.StructOf(fields)).Elem()
}

// encode returns results as bytes, and as they come back from those bytes. It
// checks that they do, because gob drops unexported fields without a word.
func (c call) encode(results []reflect.Value) (data []byte, copies []reflect.Value, err error) {
	record := c.record()
	before := make([]key, c.values)
	for i := range before {
		record.Field(i).Set(results[i])
		if before[i], err = storedContent(results[i]); err != nil { // gob would not return from a cycle.
			return nil, nil, err
		}
	}
	var buf bytes.Buffer
	if err := gob.NewEncoder(&buf).EncodeValue(record); err != nil {
		return nil, nil, err
	}
	if copies, err = c.decode(buf.Bytes()); err != nil {
		return nil, nil, err
	}
	for i := range before {
		if after, err := storedContent(copies[i]); err != nil || after != before[i] {
			return nil, nil, fmt.Errorf("encoding/gob loses part of a %v; export its fields", results[i].Type())
		}
	}
	return buf.Bytes(), copies, nil
}

func (c call) decode(data []byte) ([]reflect.Value, error) {
	record := c.record()
	if err := gob.NewDecoder(bytes.NewReader(data)).DecodeValue(record.Addr()); err != nil {
		return nil, err
	}
	results := c.zeros()
	for i := range c.values {
		results[i].Set(record.Field(i))
	}
	return results, nil
}
