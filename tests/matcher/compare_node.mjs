// Compares kmp with the ICU inside Node: its grapheme clusters and its normal forms.
// Usage: node compare_node.mjs EXTENSION graphemes|decompositions|real-text|prefixes
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const [extension, testName] = process.argv.slice(2);
const scratch = fs.mkdtempSync(join(tmpdir(), "kmp-"));
process.on("exit", () => fs.rmSync(scratch, { recursive: true }));

let state = 1;
const randomBelow = (limit) => (state = (state * 48271) % 2147483647) % limit;
const hex = (text) => [...text].map((c) => c.codePointAt(0).toString(16)).join(" ");

/** The expression's value for each row, whose strings are a and b and whose third item is c. */
function evaluate(expression, rows, preamble = "") {
    fs.writeFileSync(join(scratch, "rows.json"), JSON.stringify(rows));
    const input = `.load '${extension}'\n${preamble}
        CREATE TABLE rows AS SELECT value ->> 0 AS a, value ->> 1 AS b, value ->> 2 AS c
                             FROM json_each(CAST(readfile('rows.json') AS TEXT));
        SELECT json_group_array(${expression}) FROM rows;`;
    const options = { input, cwd: scratch, maxBuffer: 1 << 30, encoding: "utf8" };
    const values = JSON.parse(execFileSync("sqlite3", ["-bail", "-init", "/dev/null"], options));
    assert(rows.length > 0 && values.length === rows.length);
    console.log(`comparing ${rows.length} answers`);
    return values;
}

function* characters() {
    for (let code = 1; code <= 0x10ffff; code = code === 0xd7ff ? 0xe000 : code + 1) {
        yield String.fromCodePoint(code);
    }
}

// A control character is a cluster of its own, so as the match it leaves its neighbours alone.
const MATCH = "\x01";
const segmenter = new Intl.Segmenter("en");

function clustersThatFit(clusters, context) {
    return clusters.filter((cluster) => (context -= [...cluster].length) >= 0);
}

function checkSnippets(rows) {
    const snippets = evaluate("kmp_snippet(a || char(1) || b, char(1), '', '', '', c)", rows);
    const split = (text) => (text ? [...segmenter.segment(text)].map((s) => s.segment) : []);
    rows.forEach(([left, right, context], i) => {
        const kept = [...clustersThatFit(split(left).reverse(), context).reverse(), MATCH,
                      ...clustersThatFit(split(right), context)];
        if (snippets[i] !== kept.join("")) {
            assert.fail(`${hex(left + MATCH + right)} with ${context}: got ${hex(snippets[i])}`);
        }
    });
}

function graphemes() {
    // Whether the last character of each begins a cluster tells the class of the one put for X.
    const probes = ["aX", "Xa", "X\u0301", "XX", "\u1100X", "\u1161X", "X\u1161", "X\u11a8",
                    "👩\u200dX", "👩X\u200d👩", "क्X", "कXक", "क्Xक"];
    const dull = /[\p{Cn}\p{Co}\p{Unified_Ideograph}]/u;
    const special = /[\p{Extended_Pictographic}\p{Default_Ignorable_Code_Point}]/u;
    checkSnippets([...characters()]
        .filter((c) => c !== MATCH && (!dull.test(c) || special.test(c) || !randomBelow(500)))
        .flatMap((c) => probes.map((probe) => [probe.split("X").join(c), "", 1])));

    const classes = [..."a \r\n\u00ad\u0301\u200c\u200d\ufe0f🏽🇪👩❤",
                     ..."\u0600\u0903\u1100\u1161\u11a8가각क\u094d"];
    const draw = (from, length) => Array.from({ length }, () => from[randomBelow(from.length)]);
    checkSnippets(Array.from({ length: 100000 }, () => {
        const few = draw(classes, 2 + randomBelow(4));
        return [draw(few, 9).join(""), draw(few, 9).join(""), randomBelow(10)];
    }));
}

const MODES = ["loose", "loose nocase", "loose noaccent", "nopunct nocase noaccent"];

function decompositions() {
    const rows = [...characters()].filter((c) => c.normalize("NFD") !== c && c.trim() !== "")
        .flatMap((c) => MODES.map((mode) => [c, c.normalize("NFD"), mode]));
    const found = (text, pattern) =>
        `kmp_highlight(${text}, ${pattern}, '[', ']', c) = '[' || ${text} || ']'`;
    const start = "substr(b, 1, length(b) - 1)";
    evaluate(`json_array(${found("a", "b")}, ${found("b", "a")},
                         kmp_find(a, ${start}, c) = 1, kmp_find(b, ${start}, c) = 1)`, rows)
        .forEach(([inComposed, inDecomposed, partInComposed, partInDecomposed], i) => {
            const [composed, , mode] = rows[i];
            const message = `${hex(composed)} under ${mode}`;
            assert.equal(inComposed, inDecomposed, message);
            // Only under the other modes can a character fold to nothing.
            assert(mode !== "loose" || inComposed === 1, message);
            assert(mode !== "loose" || partInComposed === 0, message);
            // What NFC takes apart, such as ज़, is two characters to those who write it.
            const isKept = composed.normalize("NFC") === composed;
            assert(mode !== "loose" || !isKept || partInDecomposed === 0, message);
        });
}

/** A Debian package, unpacked into the cache: slim images drop the translated messages. */
function fetchPackage(packageName) {
    const cache = process.env.KMP_CACHE || fileURLToPath(new URL("../../.cache", import.meta.url));
    const folder = resolve(cache, "debian", packageName);
    if (!fs.existsSync(folder)) {
        const run = (command, ...words) => execFileSync(command, words, { cwd: scratch });
        run("apt-get", "-qq", "-oAPT::Sandbox::User=root", "download", packageName);
        const archive = fs.readdirSync(scratch).find((name) => name.endsWith(".deb"));
        fs.mkdirSync(dirname(folder), { recursive: true });
        run("dpkg-deb", "-x", archive, `${folder}.partial`);
        fs.renameSync(`${folder}.partial`, folder);
    }
    return folder;
}

function realText() {
    const locales = join(fetchPackage("coreutils"), "usr/share/locale");
    for (const language of ["ko", "ja", "vi"]) {
        const catalog = join(locales, language, "LC_MESSAGES/coreutils.mo");
        const text = fs.readFileSync(catalog, "utf8").split("\0")
            .filter((message) => !message.includes("\ufffd"))
            .filter((message) => message.normalize("NFD") !== message)
            .join("\n").normalize("NFC");
        fs.writeFileSync(join(scratch, "nfc"), text);
        fs.writeFileSync(join(scratch, "nfd"), text.normalize("NFD"));
        const rows = [];
        for (let tries = 0; rows.length < 1000 && tries < 1e6; tries++) {
            const at = randomBelow(text.length);
            const pattern = text.slice(at, at + 1 + randomBelow(6));
            if (/^\p{L}/u.test(pattern) && /[^\0-\x7f]/.test(pattern)) {
                rows.push([pattern, pattern.normalize("NFD"), MODES[rows.length % MODES.length]]);
            }
        }
        const counts = ["nfc, a", "nfc, b", "nfd, a", "nfd, b"].map((x) => `kmp_count(${x}, c)`);
        const forms = `CREATE TABLE forms AS
            SELECT CAST(readfile('nfc') AS TEXT) AS nfc, CAST(readfile('nfd') AS TEXT) AS nfd;`;
        evaluate(`json((SELECT json_array(${counts}) FROM forms))`, rows, forms).forEach(
            (four, i) => assert(four[0] > 0 && new Set(four).size === 1, `${rows[i]}: ${four}`));
    }
}

// A letter that `loose` drops, so that alone it matches nowhere.
const TATWEEL = "\u0640";

/** The distinct words of a language's catalogues, in NFC. */
function wordsOf(locales, language) {
    const folder = join(locales, language, "LC_MESSAGES");
    const text = fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name), "utf8"));
    // Words in ASCII alone are mostly the English originals, and have only one normal form.
    return [...new Set(text.join(" ").normalize("NFC").match(/\p{L}[\p{L}\p{M}\u200c\u200d]*/gu))]
        .filter((word) => /[^\0-\x7f]/.test(word) && !word.startsWith(TATWEEL));
}

/** NFD, but for the reordering of marks, which `loose` does not undo. */
const takenApart = (text) => [...text].map((c) => c.normalize("NFD")).join("");

/** As someone types a word, the word must never drop out of the results. */
function prefixes() {
    const locales = join(fetchPackage("libgtk2.0-common"), "usr/share/locale");
    const languages = `ar bn cs de el es fa fr gu he hi ja kn ko ml my or pa pl ru si ta te th tr uk
                       vi zh_CN`.split(/\s+/);
    for (const language of languages) {
        const rows = wordsOf(locales, language).flatMap((word) => [...word].map((_, last) => {
            const typed = [...word].slice(0, last + 1).join("");
            return [word, takenApart(word), [typed, takenApart(typed)]];
        }));
        const finds = ["loose", "nocase noaccent loose"].flatMap((mode) => ["a", "b"].flatMap((text) =>
            [0, 1].map((form) => `(kmp_find(${text}, c ->> ${form}, '${mode}') = 1)`)));
        const missed = evaluate(finds.join(" AND "), rows)
            .flatMap((isFound, i) => (isFound ? [] : [rows[i]]));
        assert.deepEqual(missed.map(([word, , [typed]]) => `${hex(typed)} in ${hex(word)}`), []);
    }
}

const test = { graphemes, decompositions, "real-text": realText, prefixes }[testName];
// Normal forms never change for a character, but clusters do.
if (test === graphemes && process.versions.unicode !== "17.0") {
    console.log(`skipped: this Node has Unicode ${process.versions.unicode}, not 17.0`);
    process.exit(77);
}
test();
