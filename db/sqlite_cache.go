package db

import (
	"modernc.org/libc"
	"modernc.org/libc/sys/types"
	sqlite3 "modernc.org/sqlite/lib"
)

const (
	// writerCachePages holds what the largest commit dirties. Pages that spill are written twice.
	writerCachePages = 9216
	readerCachePages = 256
	// cacheSlotBytes is a page with SQLite's header for it.
	cacheSlotBytes = 4096 + 320
)

// ReserveSQLiteCache puts the page caches of the process in one block. The driver's own
// allocator rounds each page and its header up to 8 KiB, which doubles their memory.
// It does nothing once a database has been opened.
func ReserveSQLiteCache() {
	const slots = writerCachePages + sqliteReaders*readerCachePages
	tls := libc.NewTLS()
	defer tls.Close()
	block := libc.Xmalloc(tls, types.Size_t(slots*cacheSlotBytes))
	args := libc.NewVaList(block, int32(cacheSlotBytes), int32(slots))
	defer libc.Xfree(tls, args)
	if block != 0 && sqlite3.Xsqlite3_config(tls, sqlite3.SQLITE_CONFIG_PAGECACHE, args) != sqlite3.SQLITE_OK {
		libc.Xfree(tls, block)
	}
}
