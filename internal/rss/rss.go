// Package rss measures resident memory, which unlike Go's heap statistics includes
// that of C libraries. All figures are bytes, and 0 where the system does not tell.
package rss
