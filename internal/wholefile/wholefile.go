// Package wholefile writes a file whole or not at all: if anything fails, what
// was there before is untouched.
package wholefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write has write fill a new file beside path, and then puts it in path's
// place. An existing file keeps its permissions, and a symbolic link to one
// stays a link. A device or a pipe cannot be replaced, and is written directly.
// Errors of the file system are an *fs.PathError that names path.
func Write(path string, write func(io.Writer) error) error {
	to, err := resolve(path)
	if err != nil {
		return withPath(path, err)
	}
	if to.isStream() {
		file, err := os.OpenFile(to.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(writeBuffered(file, write), file.Close())
	}
	temp, err := to.createTemp()
	if err != nil {
		return withPath(path, err)
	}
	defer removeTemp(temp)
	if err := writeBuffered(temp, write); err != nil {
		return withPath(path, err)
	}
	return withPath(path, to.replaceWith(temp))
}

// Check tells whether Write could begin, and leaves nothing behind. Call it
// before long work whose only result is the file.
func Check(path string) error {
	to, err := resolve(path)
	if err != nil || to.isStream() {
		return withPath(path, err)
	}
	temp, err := to.createTemp()
	if err != nil {
		return withPath(path, err)
	}
	removeTemp(temp)
	return nil
}

// A destination is a path with links followed, and what is there now, if anything.
type destination struct {
	path string
	old  fs.FileInfo
}

func resolve(path string) (destination, error) {
	old, err := os.Stat(path)
	to := destination{path, old}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return destination{path: path}, nil
	case err != nil:
		return to, err
	case old.IsDir():
		return to, &fs.PathError{Err: errors.New("is a folder")}
	case to.isStream():
		return to, nil
	}
	// Renaming would override a read-only mark, and on Windows would fail late
	// on a file that is open in Excel.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return to, err
	}
	file.Close()
	to.path, err = filepath.EvalSymlinks(path)
	return to, err
}

func (d destination) isStream() bool { return d.old != nil && !d.old.Mode().IsRegular() }

// createTemp does not use os.CreateTemp, whose files only their owner can read.
func (d destination) createTemp() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if d.old != nil {
		mode = d.old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(d.path), ".tailrace-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (d destination) replaceWith(temp *os.File) error {
	if d.old != nil {
		_ = temp.Chmod(d.old.Mode().Perm()) // restores what the umask took; not every file system has modes
	}
	if err := temp.Sync(); err != nil {
		return err
	}
	if err := temp.Close(); err != nil {
		return err
	}
	return os.Rename(temp.Name(), d.path)
}

func writeBuffered(file *os.File, write func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// removeTemp removes a temporary file, unless it has been renamed.
func removeTemp(temp *os.File) {
	temp.Close()
	os.Remove(temp.Name())
}

// withPath makes an error of the file system name the user's path, not the temporary file's.
func withPath(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	return err
}
