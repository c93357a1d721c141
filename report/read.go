package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"example.org/gencolbench/internal/record"
)

func read(dirs ...string) (records []record.Record, notes []string, err error) {
	for _, dir := range dirs {
		content, err := os.ReadFile(filepath.Join(dir, "records.jsonl"))
		if err != nil {
			return nil, nil, err
		}
		for line := range bytes.Lines(content) {
			var r record.Record
			if err := json.Unmarshal(line, &r); err != nil {
				notes = append(notes, fmt.Sprintf("%s: a line is unreadable: %v", dir, err))
				continue
			}
			records = append(records, r)
		}
	}
	return records, notes, nil
}
