#include "entries.h"

#include "../tokens/digest.h"
#include "../tokens/tokens.h"

/* A row's texts as they are indexed. */
typedef struct {
    Slice texts[MAX_TEXTS];
    size_t count;
    int64_t digest;
} Document;

static void read_document(Call *call, sqlite3_value **values, Document *document) {
    uint64_t digest = 0;
    document->count = called_index(call)->fields.text_count;
    for (size_t i = 0; i < document->count; i++) {
        int type = sqlite3_value_type(values[i]);
        Slice text = slice_of_string(type == SQLITE_FLOAT ? REAL_STAND_IN : "");
        Bytes bytes;
        if (type != SQLITE_FLOAT && type != SQLITE_NULL && read_bytes(call, values[i], &bytes)) {
            text = bytes.slice;
        }
        digest = digest_text(digest, text);
        document->texts[i] = text;
    }
    memcpy(&document->digest, &digest, sizeof digest);
}

static bool documents_equal(const Document *a, const Document *b) {
    bool are_equal = true;
    for (size_t i = 0; are_equal && i < smaller(a->count, b->count); i++) {
        are_equal = slices_equal(a->texts[i], b->texts[i]);
    }
    return are_equal;
}

/*
 * The tokenizer ignores ill-formed bytes. But in a UTF-16 database a text is converted on its way
 * there, which would turn them, and characters next to them, into others. So they go first.
 */
static void write_tokens(Call *call, const char *sql_template, int64_t number,
                         const Document *document) {
    uint8_t *copies[MAX_TEXTS];
    Statement *write = statement_take(call, sql_template);
    bind_integer(call, write, number);
    for (size_t i = 0; i < document->count; i++) {
        Slice text = document->texts[i];
        copies[i] = NULL;
        if (copy_well_formed(text, NULL) < text.size) {
            if ((copies[i] = memory_allocate(text.size, 1))) {
                text = (Slice){copies[i], copy_well_formed(text, copies[i])};
            } else {
                call_survives(call, STATUS_OUT_OF_MEMORY);
            }
        }
        bind_text(call, write, text);
    }
    statement_finish(call, write, 0);
    called_index(call)->has_new_tokens = true;
    for (size_t i = 0; i < document->count; i++) {
        memory_free(copies[i]);
    }
}

void flush_tokens(Call *call) {
    enum { FIRST_TO_FLUSH = 3045000 };
    static const char flush[] = "INSERT INTO $schema.$index_tokens($index_tokens) VALUES ('flush')";
    IndexTable *index = called_index(call);
    if (index->has_new_tokens && sqlite3_libversion_number() >= FIRST_TO_FLUSH) {
        sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(index->db);
        run_statement(call, flush, 0);
        sqlite3_set_last_insert_rowid(index->db, last_rowid);
    }
    index->has_new_tokens = false;
}

static Statement *take_with_key(Call *call, const char *sql_template, sqlite3_value **key) {
    Statement *statement = statement_take(call, sql_template);
    bind_values(call, statement, key, called_index(call)->fields.key_count);
    return statement;
}

bool is_shared_key(const Call *call, sqlite3_value **key) {
    bool has_null = false;
    for (size_t i = 0; i < called_index(call)->fields.key_count; i++) {
        has_null |= sqlite3_value_type(key[i]) == SQLITE_NULL;
    }
    return has_null;
}

/*
 * Statistics from when a table had a row or two make SQLite scan it, in a join or for IS. Only a
 * look-up by = in one table goes by the unique index whatever they say.
 */
Entry find_entry(Call *call, sqlite3_value **key) {
#define SELECT_ENTRY(rowid, condition)                                                             \
    "SELECT number, digest, " rowid " FROM $schema.$index_rows WHERE " condition
    static const char by_rowid[] = SELECT_ENTRY("number", "number = ?");
    static const char by_key[] = SELECT_ENTRY("seen_at", "{keys| AND |key$n = ?}");
    static const char by_shared_key[] = SELECT_ENTRY("seen_at", "{keys| AND |key$n IS ?}");
#undef SELECT_ENTRY
    Statement *found = take_with_key(call,
                                     has_rowid_key(&called_index(call)->fields) ? by_rowid
                                     : is_shared_key(call, key)                 ? by_shared_key
                                                                                : by_key,
                                     key);
    Entry entry = {0};
    if (statement_step(call, found)) {
        sqlite3_stmt *row = found->prepared;
        entry = (Entry){true, sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                        sqlite3_column_int64(row, 2)};
    }
    statement_release(found);
    return entry;
}

#define SELECT_BY_KEY(is)                                                                          \
    SELECT_FIELDS "$schema.$table AS t WHERE {keys| AND |t.$name " is " ? COLLATE $key_collation}"

Statement *take_rows_by_key(Call *call, sqlite3_value **key) {
    const char *sql = is_shared_key(call, key) ? SELECT_BY_KEY("IS") : SELECT_BY_KEY("=");
    return take_with_key(call, sql, key);
}

Statement *find_row(Call *call, TableRow *row) {
    const Fields *fields = &called_index(call)->fields;
    Statement *found = take_rows_by_key(call, row->key);
    if (statement_step(call, found)) {
        row->rowid = sqlite3_column_int64(found->prepared, ROWID_PLACE);
        column_values(found, FIRST_FIELD_PLACE + fields->key_count, fields->text_count, row->texts);
    } else {
        row->texts = NULL;
    }
    return found;
}

bool entry_fits(Call *call, Entry entry, TableRow row) {
    if (!entry.exists || is_shared_key(call, row.key)) {
        return entry.exists;
    }
    Document document;
    read_document(call, row.texts, &document);
    return document.digest == entry.digest;
}

/* Not INSERT ... SELECT, which opens a savepoint, and FTS5 writes out its tokens at each. */
#define INSERT_ENTRY(number, side)                                                                 \
    "INSERT INTO $schema.$index_rows({keys|, |key$n}, digest, seen_at, number)"                    \
    " VALUES ({keys|, |?}, ?, ?, (SELECT " number " FROM $schema.$index_rows WHERE " side "))"

/* Returns the entry's number, which a key keeps for as long as it has a row. */
static int64_t write_entry(Call *call, Entry entry, TableRow row, int64_t digest) {
    Statement *write;
    if (has_rowid_key(&called_index(call)->fields)) {
        write =
            statement_take(call, "REPLACE INTO $schema.$index_rows(digest, number) VALUES (?, ?)");
    } else if (entry.exists) {
        write = statement_take(
            call, "UPDATE $schema.$index_rows SET digest = ?2, seen_at = ?3 WHERE number = ?1");
        bind_integer(call, write, entry.number);
    } else {
        write = take_with_key(call,
                              is_shared_key(call, row.key)
                                  ? INSERT_ENTRY("ifnull(min(number), 0) - 1", "number < 0")
                                  : INSERT_ENTRY("ifnull(max(number), 0) + 1", "number > 0"),
                              row.key);
    }
    bind_integer(call, write, digest);
    bind_integer(call, write, row.rowid);
    statement_finish(call, write, 0);
    return entry.exists ? entry.number : sqlite3_last_insert_rowid(called_index(call)->db);
}

/*
 * The user's own triggers may rewrite a row before we hear of it, so `former` may never have been
 * indexed, and FTS5 calls its file malformed if told to delete more than it has. The digest says
 * whether it was. If not, the old tokens stay behind, which is safe.
 */
void index_row(Call *call, Entry entry, TableRow row, sqlite3_value **former) {
    sqlite3_value **texts = row.texts;
    bool has_tokens = !is_shared_key(call, row.key);
    Document now, before;
    now.digest = 0;
    int64_t number = entry.number;
    if (texts && has_tokens) {
        read_document(call, texts, &now);
    }
    if (texts && (!entry.exists || entry.digest != now.digest || entry.rowid != row.rowid)) {
        number = write_entry(call, entry, row, now.digest);
    } else if (!texts && entry.exists) {
        Statement *erase = statement_take(call, "DELETE FROM $schema.$index_rows WHERE number = ?");
        bind_integer(call, erase, entry.number);
        statement_finish(call, erase, 0);
    }
    if (has_tokens && former && entry.exists) {
        read_document(call, former, &before);
        if (before.digest == entry.digest) {
            if (texts && documents_equal(&before, &now)) {
                return;
            }
            write_tokens(
                call,
                "INSERT INTO $schema.$index_tokens($index_tokens, rowid, {texts|, |text$n})"
                " VALUES ('delete', ?, {texts|, |?})",
                number, &before);
        }
    }
    if (has_tokens && texts) {
        write_tokens(call,
                     "INSERT INTO $schema.$index_tokens(rowid, {texts|, |text$n})"
                     " VALUES (?, {texts|, |?})",
                     number, &now);
    }
}
