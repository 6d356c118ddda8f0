/* The FTS5 tokenizer `kmp`. */
#include "index.h"
#include "tokens/tokens.h"

/*
 * In a query, a token is this mark and its number in decimal. No one types that, so the tokenizer
 * can refuse all else: words passed straight to MATCH would quietly miss rows.
 */
#define LOOKUP_MARK "kmp1_"
enum { LOOKUP_MARK_SIZE = sizeof LOOKUP_MARK - 1, LOOKUP_SIZE = LOOKUP_MARK_SIZE + 7 };
_Static_assert(TOKEN_LIMIT <= 10000000, "a token has seven digits");

void append_lookup(Output *output, GramToken token) {
    uint8_t lookup[LOOKUP_SIZE] = LOOKUP_MARK;
    for (size_t at = LOOKUP_SIZE; at-- > LOOKUP_MARK_SIZE; token /= 10) {
        lookup[at] = (uint8_t)('0' + token % 10);
    }
    output_append(output, (Slice){lookup, LOOKUP_SIZE});
}

static bool read_lookup(Slice lookup, GramToken *token) {
    if (lookup.size != LOOKUP_SIZE || memcmp(lookup.bytes, LOOKUP_MARK, LOOKUP_MARK_SIZE) != 0) {
        return false;
    }
    *token = 0;
    for (size_t at = LOOKUP_MARK_SIZE; at < LOOKUP_SIZE; at++) {
        uint8_t digit = (uint8_t)(lookup.bytes[at] - '0');
        if (digit > 9) {
            return false;
        }
        *token = *token * 10 + digit;
    }
    return *token < TOKEN_LIMIT;
}

/* One for each FTS5 table that a connection uses. */
typedef struct {
    const Connection *connection;
    SeenTokens *seen; /* large, so it waits for the first write */
} Tokenizer;

static int create_tokenizer(void *connection, const char **arguments, int count,
                            Fts5Tokenizer **created) {
    (void)arguments;
    if (count > 0) {
        return SQLITE_ERROR;
    }
    Tokenizer *tokenizer = memory_allocate(1, sizeof *tokenizer);
    if (!tokenizer) {
        return SQLITE_NOMEM;
    }
    *tokenizer = (Tokenizer){connection, NULL};
    *created = (Fts5Tokenizer *)tokenizer;
    return SQLITE_OK;
}

static void delete_tokenizer(Fts5Tokenizer *tokenizer) {
    memory_free(((Tokenizer *)tokenizer)->seen);
    memory_free(tokenizer);
}

typedef int Fts5TokenCallback(void *context, int flags, const char *token, int size, int start,
                              int end);

typedef struct {
    Fts5TokenCallback *callback;
    void *context;
    int code;
} TokenSink;

static bool hand_to_fts5(void *context, GramToken token) {
    TokenSink *sink = context;
    uint8_t spelling[MAX_TOKEN_SIZE];
    int size = (int)spell_token(token, spelling);
    sink->code = sink->callback(sink->context, 0, (const char *)spelling, size, 0, 0);
    return sink->code == SQLITE_OK;
}

static int tokenize(Fts5Tokenizer *handle, void *context, int purpose, const char *bytes, int size,
                    Fts5TokenCallback *callback) {
    Tokenizer *tokenizer = (Tokenizer *)handle;
    Slice text = {(const uint8_t *)bytes, (size_t)size};
    /* Prefix queries fail too, and so does highlight(), as tokens have no place in the text. */
    TokenSink sink = {callback, context, SQLITE_ERROR};
    GramToken token;
    if (purpose == FTS5_TOKENIZE_QUERY && read_lookup(text, &token)) {
        hand_to_fts5(&sink, token);
    } else if (purpose == FTS5_TOKENIZE_DOCUMENT) {
        if (!tokenizer->seen) {
            if (!(tokenizer->seen = memory_allocate(1, sizeof *tokenizer->seen))) {
                return SQLITE_NOMEM;
            }
            memset(tokenizer->seen, 0, sizeof *tokenizer->seen);
        }
        if (visit_tokens(&tokenizer->connection->host, text, tokenizer->seen, hand_to_fts5,
                         &sink) != STATUS_OK) {
            return SQLITE_INTERRUPT;
        }
    }
    return sink.code;
}

static bool has_this_tokenizer(fts5_api *fts5) {
    void *connection;
    fts5_tokenizer methods;
    return fts5->xFindTokenizer(fts5, "kmp", &connection, &methods) == SQLITE_OK &&
           methods.xTokenize == tokenize;
}

static int give_tokenizer(fts5_api *fts5, const Connection *loaded) {
    /* FTS5 keeps a tokenizer until the database closes. If this one shared the functions'
     * Connection, loading kmp again would strand their cache of patterns. */
    Connection *connection = connection_create(loaded->host.db, loaded->api, loaded->kernel);
    if (!connection) {
        return SQLITE_NOMEM;
    }
    api_attach(loaded->api);
    fts5_tokenizer methods = {create_tokenizer, delete_tokenizer, tokenize};
    int code = fts5->xCreateTokenizer(fts5, "kmp", connection, &methods, connection_release);
    if (code != SQLITE_OK) {
        connection_release(connection);
    }
    return code;
}

int ensure_tokenizer(Connection *loaded) {
    fts5_api *fts5 = NULL;
    int code = loaded->has_tokenizer ? SQLITE_OK : find_fts5(loaded, &fts5);
    if (code == SQLITE_OK && fts5) {
        code = has_this_tokenizer(fts5) ? SQLITE_OK : give_tokenizer(fts5, loaded);
        loaded->has_tokenizer = code == SQLITE_OK;
    }
    return code;
}
