package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"path"
	"strings"
	"time"
)

// An entry is a file of an archive. Its owner, mode and time on the builder's disk have no part in it.
type entry struct {
	name string
	mode fs.FileMode
	data []byte
}

var modified = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

// readManual returns what goes beside the binary, in a fixed order.
func readManual() ([]entry, error) {
	var entries []entry
	add := func(name string, file fs.DirEntry, err error) error {
		if err != nil || !file.Type().IsRegular() || strings.Contains(name, "/.") || path.Ext(name) == ".pyc" {
			return err
		}
		data, err := os.ReadFile(name)
		entries = append(entries, entry{name, 0o644, data})
		return err
	}
	for _, root := range []string{"LICENSE", "README.md", "SECURITY.md", "docs", "suite/peers/hardening"} {
		if err := fs.WalkDir(os.DirFS("."), root, add); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func packTar(folder string, entries []entry) ([]byte, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressor)
	for _, e := range entries {
		header := &tar.Header{Name: path.Join(folder, e.name), Mode: int64(e.mode), Size: int64(len(e.data)), ModTime: modified}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(e.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressor.Close())
	return packed.Bytes(), err
}

func packZip(folder string, entries []entry) ([]byte, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, e := range entries {
		header := &zip.FileHeader{Name: path.Join(folder, e.name), Method: zip.Deflate, Modified: modified}
		header.SetMode(e.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := file.Write(e.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}
