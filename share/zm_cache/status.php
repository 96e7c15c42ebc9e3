<?php

/*
 * zm_cache's status page. It shows nothing until it has a password: set the environment variable
 * ZM_CACHE_STATUS_PASSWORD, or define a constant of that name and then require this file.
 */

// phpcs:disable PSR1.Files.SideEffects -- a page, installed as one file

declare(strict_types=1);

namespace ZM\Cache\StatusPage;

use ZM\Cache\Internal\Operator;
use ZM\Cache\Status;

const PASSWORD_NAME = 'ZM_CACHE_STATUS_PASSWORD';
const COOKIE = 'zm_cache_status';
const VISIT_SECONDS = 12 * 3600;
const KEYS_PER_PAGE = 50;
/** As many as `Status::summary()` gives. */
const NAMESPACES_SHOWN = 100;
const LOCKS_SHOWN = 200;
/** Web servers refuse longer addresses, so a button that posts takes the place of the link. */
const MAX_LINK_BYTES = 2000;

const SPACES = [
    'light_cache' => 'LightCache',
    'worker_cache' => 'WorkerCache',
    'pools' => 'PSR pools',
    'offload' => 'Offload',
    'apcu' => 'APCu',
    'origin' => 'Copies from Redis',
];
const LOCK_KINDS = ['spin_lock' => 'SpinLock', 'offload' => 'Offload', 'lease' => 'Lease'];

const STYLE = <<<'CSS'
    :root {
        color-scheme: light dark;
        --page: #f4f5f7; --card: #fff; --text: #1c2230; --faint: #626b7d; --line: #e2e5eb;
        --accent: #2f62d8; --good: #12805c; --bad: #c0362c; --warn: #a86400; --warn-back: #fff5e2;
    }
    @media (prefers-color-scheme: dark) {
        :root {
            --page: #12151c; --card: #1b202a; --text: #e4e8f0; --faint: #98a1b3; --line: #2c3341;
            --accent: #7ba2ff; --good: #4cc79b; --bad: #ff8a80; --warn: #f0b454; --warn-back: #2e2615;
        }
    }
    * { box-sizing: border-box; }
    body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif; }
    header { background: var(--card); border-bottom: 1px solid var(--line); }
    header > div, main { max-width: 1120px; margin: auto; padding: 0 20px; }
    header > div, .row { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; }
    main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; padding: 20px; }
    h1 { margin: 12px 12px 12px 0; font-size: 18px; }
    h2 { margin: 0 0 8px; font-size: 14px; }
    p { margin: 8px 0 0; }
    a, button.link { color: var(--accent); text-decoration: none; }
    a:hover, button.link:hover { text-decoration: underline; }
    nav a { display: inline-block; padding: 14px 12px 12px; border-bottom: 2px solid transparent; color: var(--faint); }
    nav a[aria-current] { border-color: var(--accent); color: var(--text); }
    section { padding: 16px; overflow-x: auto; background: var(--card); border: 1px solid var(--line); }
    section, .note, button, input, select, pre { border-radius: 8px; }
    .cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(230px, 1fr)); gap: 16px; }
    .cards.wide { grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); }
    .narrow { width: 100%; max-width: 480px; margin: 10vh auto; }
    .big { font-size: 24px; font-weight: 600; }
    .faint, th, .cards:not(.wide) h2 { color: var(--faint); font-weight: 400; }
    .push { margin-left: auto; }
    .note { margin: 0; padding: 10px 16px; background: var(--card); border-left: 4px solid var(--good); }
    .note.warning { background: var(--warn-back); border-color: var(--warn); overflow-wrap: anywhere; }
    table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
    th, td { padding: 6px 16px 6px 0; text-align: left; white-space: nowrap; }
    th:last-child, td:last-child { padding-right: 0; }
    td { border-top: 1px solid var(--line); }
    .number { text-align: right; }
    td.name { white-space: normal; overflow-wrap: anywhere; min-width: 10em; }
    .inner { display: block; padding-left: 20px; }
    td.share { width: 28%; }
    .bar { display: block; width: 100%; min-width: 60px; height: 8px; border-radius: 4px; background: var(--line); }
    .bar rect { fill: var(--accent); }
    .big + .bar { margin-top: 8px; }
    .chart { color: var(--accent); }
    .chart svg { display: block; width: 100%; height: 90px; border-block: 1px solid var(--line); }
    .chart polyline { fill: none; stroke: currentColor; stroke-width: 2; vector-effect: non-scaling-stroke; }
    .chart polygon { fill: currentColor; opacity: .12; }
    .chart .row { font-size: 12px; }
    #hit-ratio { color: var(--good); }
    #evictions { color: var(--warn); }
    code, pre { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
    pre { margin: 12px 0 0; padding: 12px; background: var(--page); white-space: pre-wrap; }
    form { margin: 0; }
    button, input, select { padding: 6px 12px; font: inherit; color: inherit; background: var(--card); }
    button, input, select { border: 1px solid var(--line); }
    input { flex: 1; }
    button { cursor: pointer; }
    button.main { background: var(--accent); border-color: var(--accent); color: var(--card); }
    button.link { padding: 0; border: 0; background: none; text-align: left; }
    button.danger { color: var(--bad); }
    @media (max-width: 640px) {
        .minor { display: none; }
        td.name { min-width: 0; }
    }
    CSS;

const SCRIPT = <<<'JS'
    const PAUSE_MS = 1000, POINTS = 60;
    const whole = value => value.toLocaleString('en', {maximumFractionDigits: value < 10 ? 1 : 0});
    const charts = {
        'hit-ratio': {of: d => 100 * d.hits / (d.hits + d.misses), top: 100, text: value => value.toFixed(1) + '%'},
        'reads': {of: d => (d.hits + d.misses) / d.seconds, text: whole},
        'evictions': {of: d => d.evictions / d.seconds, text: whole},
    };
    const changes = [];
    let before = null;

    function draw(card, chart) {
        const values = changes.map(chart.of), known = values.filter(Number.isFinite);
        const top = chart.top ?? Math.max(1, ...known);
        const across = index => 100 * index / Math.max(1, values.length - 1);
        const points = values.map((value, index) => [across(index), 98 - 96 * value / top])
            .filter(point => Number.isFinite(point[1]));
        const floor = points.length ? [[points.at(-1)[0], 100], [points[0][0], 100]] : [];
        const seconds = changes.reduce((sum, change) => sum + change.seconds, 0), latest = values.at(-1);
        card.querySelector('polyline').setAttribute('points', points.join(' '));
        card.querySelector('polygon').setAttribute('points', [...points, ...floor].join(' '));
        card.querySelector('.big').textContent = Number.isFinite(latest) ? chart.text(latest) : 'No reads';
        card.querySelector('.span').textContent = `Last ${Math.round(seconds)} s`;
        card.querySelector('.top').textContent = `0 to ${chart.text(top)}`;
    }

    async function poll() {
        try {
            const now = await (await fetch('?view=counters')).json();
            // A restart makes a new table, whose counters start again.
            if (before && now.hits >= before.hits && now.misses >= before.misses && now.evictions >= before.evictions) {
                changes.push(Object.fromEntries(Object.keys(now).map(name => [name, now[name] - before[name]])));
                changes.splice(0, changes.length - POINTS);
                Object.entries(charts).forEach(([id, chart]) => draw(document.getElementById(id), chart));
            }
            before = now;
        } catch {
            document.querySelectorAll('.chart .big').forEach(figure => figure.textContent = 'No answer');
        }
        setTimeout(poll, PAUSE_MS);
    }

    if (document.querySelector('.chart')) {
        poll();
    }
    addEventListener('submit', event => {
        const question = event.target.dataset.question;
        if (question && !confirm(question)) {
            event.preventDefault();
        }
    });
    JS;

// Requests

function main(): void
{
    sendHeaders();
    $password = password();
    $action = $_SERVER['REQUEST_METHOD'] === 'POST' ? parameter('action') : '';
    echo match (true) {
        $password === '' => refusal(403, 'This page needs a password', 'Set the environment variable <code>'
            . PASSWORD_NAME . '</code> for PHP, or define a constant of that name and then require this file.'),
        $action === 'sign-in' => signIn($password),
        !isSignedIn() => signInForm(''),
        !extension_loaded('zm_cache') => refusal(503, 'The extension is not loaded', 'Add <code>extension=zm_cache'
            . '</code> to the php.ini of this server, and restart it.'),
        $action !== '' && !hash_equals(token(), parameter('token')) =>
            refusal(403, 'Nothing was changed', 'The form is out of date. <a href="?">Load the page again.</a>'),
        $action === 'sign-out' => signOut(),
        $action === 'unlock' => unlock(),
        $action !== '' => remove($action),
        default => view(parameter('view')),
    };
}

function sendHeaders(): void
{
    $only = fn (string $code): string => "'sha256-" . base64_encode(hash('sha256', $code, true)) . "'";
    header("Content-Security-Policy: default-src 'none'; script-src {$only(SCRIPT)}; style-src {$only(STYLE)}; "
        . "connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'");
    header('Content-Type: text/html; charset=utf-8');
    header('Cache-Control: no-store');
    header('Referrer-Policy: no-referrer');
    header('X-Content-Type-Options: nosniff');
}

function parameter(string $name): string
{
    $value = $_POST[$name] ?? $_GET[$name] ?? '';
    return is_string($value) ? $value : '';
}

/** Keys and namespaces travel as hex, since a form would alter their line ends and whatever is not UTF-8. */
function bytesParameter(string $name): ?string
{
    $hex = parameter($name);
    return preg_match('/^x[0-9a-f]*+$/D', $hex) && strlen($hex) % 2 === 1 ? hex2bin(substr($hex, 1)) : null;
}

function hex(?string $bytes): ?string
{
    return $bytes === null ? null : 'x' . bin2hex($bytes);
}

function chosenSpace(): ?string
{
    return isset(SPACES[parameter('space')]) ? parameter('space') : null;
}

/** @param array<string, mixed> $query */
function redirect(array $query): string
{
    header('Location: ?' . http_build_query($query, arg_separator: '&'), true, 303);
    return '';
}

function remove(string $action): string
{
    [$space, $namespace, $key] = [chosenSpace(), bytesParameter('namespace'), bytesParameter('key')];
    $deleted = match (true) {
        $space === null => null,
        $action === 'delete' && $key !== null => (int) Status::delete($space, $key, $namespace ?? ''),
        // A namespace that is given but malformed must not come to mean all of them.
        $action === 'clear' && ($namespace !== null || parameter('namespace') === '') =>
            Status::clear($space, $namespace),
        default => null,
    };
    // A form posts to its own page's address, so a list comes back with its search and its place.
    $list = ($_GET['view'] ?? '') === 'keys' ? $_GET : listOfEntry((string) $space);
    return match (true) {
        $deleted === null => refusal(400, 'Nothing was changed', 'The request names no entry and no key space.'),
        $deleted === false => refusal(503, 'Not all was deleted', 'There is no table, or a stopped process holds it.'),
        default => redirect(['deleted' => $deleted] + $list),
    };
}

function unlock(): string
{
    [$kind, $namespace, $key] = [parameter('kind'), bytesParameter('namespace'), bytesParameter('key')];
    return isset(LOCK_KINDS[$kind]) && $namespace !== null && $key !== null
        ? redirect(['view' => 'locks', 'freed' => (int) Operator::unlock($kind, $key, $namespace)])
        : refusal(400, 'Nothing was changed', 'The request names no lock.');
}

/** @return array<string, string> The list from which an entry's preview was opened. */
function listOfEntry(string $space): array
{
    $list = ['namespace' => parameter('within'), 'search' => parameter('sought'), 'cursor' => parameter('place')];
    return ['view' => 'keys', 'space' => $space] + array_filter($list, fn (string $value): bool => $value !== '');
}

function view(string $name): string
{
    $error = $name === 'counters' ? null : Status::counters()['error'];
    if ($error !== null && in_array($name, ['keys', 'entry', 'locks'], true)) {
        return page($name === 'locks' ? 'locks' : 'keys', warning(sentence($error)));
    }
    return match ($name) {
        'counters' => liveCounters(),
        'keys' => page('keys', keyList()),
        'entry' => page('keys', entry()),
        'locks' => page('locks', lockList()),
        default => page('overview', overview()),
    };
}

// Signing in. The cookie holds its own deadline and signature. The table remembers only who has signed out.

function password(): string
{
    $password = defined(PASSWORD_NAME) ? constant(PASSWORD_NAME) : $_SERVER[PASSWORD_NAME] ?? getenv(PASSWORD_NAME);
    return is_string($password) ? $password : '';
}

function signIn(string $password): string
{
    if (!hash_equals(hash('sha256', $password), hash('sha256', parameter('password')))) {
        return signInForm(warning('That is not the password.'));
    }
    $visit = (time() + VISIT_SECONDS) . '-' . bin2hex(random_bytes(16));
    return setVisit("$visit." . signature("visit $visit"));
}

function signOut(): string
{
    $visit = (string) strtok(cookie(), '.');
    Operator::endVisit($visit, visitEnd($visit));
    return setVisit('');
}

/** A browser sends the cookies of a host to all of its ports. */
function cookieName(): string
{
    return COOKIE . (preg_match('/:(\d{1,5})$/D', $_SERVER['HTTP_HOST'] ?? '', $port) ? "_$port[1]" : '');
}

function cookie(): string
{
    $cookie = $_COOKIE[cookieName()] ?? '';
    return is_string($cookie) ? $cookie : '';
}

function setVisit(string $cookie): string
{
    $isSecure = !in_array($_SERVER['HTTPS'] ?? '', ['', 'off'], true);
    setcookie(cookieName(), $cookie, ['httponly' => true, 'samesite' => 'Strict', 'secure' => $isSecure]);
    return redirect(['view' => 'overview']);
}

function isSignedIn(): bool
{
    [$visit, $signature] = explode('.', cookie(), 2) + ['', ''];
    return hash_equals(signature("visit $visit"), $signature) && visitEnd($visit) > time()
        && !(extension_loaded('zm_cache') && Operator::hasVisitEnded($visit, visitEnd($visit) - VISIT_SECONDS));
}

function visitEnd(string $visit): int
{
    return (int) explode('-', $visit)[0];
}

function token(): string
{
    return signature('token ' . cookie());
}

function signature(string $message): string
{
    return hash_hmac('sha256', $message, password());
}

function signInForm(string $complaint): string
{
    return refusal(403, 'zm_cache status', '', <<<HTML
        <form method="post" action="?" class="row">
            <input type="hidden" name="action" value="sign-in">
            <input type="password" name="password" placeholder="Password" aria-label="Password"
                autocomplete="current-password" autofocus required>
            <button class="main">Sign in</button>
        </form>
        <p></p>$complaint
        HTML);
}

// The overview

function overview(): string
{
    Operator::tidy();
    [$status, $summary] = [Status::counters(), Status::summary()];
    $messages = array_filter([$status['error'], ...$status['warnings']]);
    $warnings = implode(array_map(fn (string $message): string => warning(sentence($message)), $messages));
    if ($status['error'] !== null) {
        return $warnings;
    }
    $charts = chart('hit-ratio', 'Hit ratio now') . chart('reads', 'Reads a second')
        . chart('evictions', 'Evictions a second');
    return $warnings . '<div class="cards">' . headlines($status, $summary) . "</div><div class=\"cards\">$charts</div>"
        . memoryTable($status, $summary)
        . '<div class="cards wide">' . sizeTable($summary) . counterTable($status) . '</div>';
}

function liveCounters(): string
{
    header('Content-Type: application/json');
    $counters = array_intersect_key(Status::counters(), array_flip(['hits', 'misses', 'evictions']));
    return json_encode($counters + ['seconds' => microtime(true)]);
}

/**
 * @param array<string, mixed> $status
 * @param array<string, array<string, mixed>> $summary
 */
function headlines(array $status, array $summary): string
{
    ['memory_used' => $used, 'memory_total' => $total, 'hits' => $hits, 'last_save_time' => $saved] = $status;
    $reads = $hits + $status['misses'];
    $card = fn (string $title, string $figure, string $detail, string $bar = ''): string =>
        section($title, "<div class=\"big\">$figure</div>$bar<p class=\"faint\">$detail</p>");
    $entries = array_sum(array_column($summary, 'entries'));
    return $card('Memory in use', bytes($used), percent($used, $total) . ' of ' . bytes($total), bar($used, $total))
        . $card('Entries', number_format($entries), bytes(array_sum(array_column($summary, 'memory'))) . ' in all')
        . $card('Hit ratio since the start', percent($hits, $reads), 'of ' . amount($reads, 'read', 'reads'))
        . ($saved === null
            ? $card('Last save', 'None', 'Only persistent LightCache entries are saved')
            : $card('Last save', duration(time() - $saved) . ' ago', gmdate('Y-m-d H:i:s \U\T\C', $saved)));
}

function chart(string $id, string $title): string
{
    return <<<HTML
        <section class="chart" id="$id">
            <h2>$title</h2>
            <div class="big">…</div>
            <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true"><polygon/><polyline/></svg>
            <div class="row faint"><span class="span">Measuring</span><span class="top push"></span></div>
        </section>
        HTML;
}

/**
 * @param array<string, mixed> $status
 * @param array<string, array<string, mixed>> $summary
 */
function memoryTable(array $status, array $summary): string
{
    $all = array_sum(array_column($summary, 'memory'));
    $figures = fn (array $sum, string $mark): array =>
        [$mark . number_format($sum['entries']), $mark . bytes($sum['memory']), bar($sum['memory'], $all)];
    $rows = [];
    foreach ($summary as $space => $sum) {
        ['hits' => $hits, 'misses' => $misses] = $status['spaces'][$space] ?? ['hits' => 0, 'misses' => 0];
        [$mark, $query] = [$sum['estimated'] ? '≈ ' : '', ['view' => 'keys', 'space' => $space]];
        $name = link('<b>' . SPACES[$space] . '</b>', $query);
        $rows[] = [$name, ...$figures($sum, $mark), number_format($hits + $misses), percent($hits, $hits + $misses)];
        $namespaces = array_keys($sum['namespaces']) === [''] ? [] : $sum['namespaces'];
        foreach ($namespaces as $namespace => $part) {
            $name = link(namespaceLabel((string) $namespace), $query + ['namespace' => hex((string) $namespace)]);
            $rows[] = ["<div class=\"inner\">$name</div>", ...$figures($part, $mark), '', ''];
        }
        if (count($namespaces) === NAMESPACES_SHOWN) {
            $more = link('The list of keys leads to any smaller namespaces', $query);
            $rows[] = ["<span class=\"inner\">$more</span>", '', '', '', '', ''];
        }
    }
    $columns = ['Key space' => 'name', 'Entries' => 'number', 'Memory' => 'number', 'Share' => 'share'];
    $footnote = in_array(true, array_column($summary, 'estimated'), true)
        ? '<p class="faint">Figures with ≈ are estimated from part of the table, to keep this page quick.</p>'
        : '';
    $table = table($columns + ['Reads' => 'number', 'Hit ratio' => 'number'], $rows);
    return section('Memory by key space and namespace', $table . $footnote);
}

/** @param array<string, array<string, mixed>> $summary */
function sizeTable(array $summary): string
{
    $entries = $memory = $rows = [];
    foreach (array_column($summary, 'sizes') as $sizes) {
        foreach ($sizes as $size => $sum) {
            $entries[$size] = ($entries[$size] ?? 0) + $sum['entries'];
            $memory[$size] = ($memory[$size] ?? 0) + $sum['memory'];
        }
    }
    ksort($entries);
    foreach ($entries as $size => $count) {
        $rows[] = [bytes($size), number_format($count), bar($count, max($entries)), bytes($memory[$size])];
    }
    $columns = ['Up to' => '', 'Entries' => 'number', '' => 'share', 'Memory' => 'number'];
    return section('Entry sizes', table($columns, $rows, 'The table is empty.'));
}

/** @param array<string, mixed> $status */
function counterTable(array $status): string
{
    $emptied = $status['last_expunge_time'] ?? null;
    $apcu = $emptied === null ? [] : [
        ['Times that all APCu entries were emptied', number_format($status['expunges'])],
        ['The last time', gmdate('Y-m-d H:i:s \U\T\C', $emptied)],
    ];
    $refusal = $status['last_refusal'] === null ? '' : '<p class="faint">The last refusal, at '
        . gmdate('Y-m-d H:i:s \U\T\C', $status['last_refusal_time']) . '. '
        . sentence($status['last_refusal']) . '</p>';
    return section('Other figures', table(['Figure' => '', 'Value' => 'number'], [
        ['Entries evicted to make room', number_format($status['evictions'])],
        ...$apcu,
        ['Entries removed after they expired', number_format($status['expirations'])],
        ['Writes refused', number_format($status['failed_writes'])],
        ['Repairs after a process died in a write', number_format($status['recoveries'])],
        ['Images of values that are read often', bytes($status['memory_images'])],
        ['Replaced values that requests still use', bytes($status['memory_held_back'])],
        ['Processes', number_format($status['processes']) . ' of ' . number_format($status['max_processes'])],
    ]) . $refusal);
}

// Keys and locks

function keyList(): string
{
    Operator::tidy();
    $counts = array_map(fn (array $space): int => $space['entries'], Status::counters()['spaces']);
    $space = chosenSpace() ?? array_search(max($counts), $counts, true);
    // A namespace belongs to the key space in which it was chosen.
    $namespace = in_array(parameter('chosen-in'), ['', $space], true) ? bytesParameter('namespace') : null;
    [$cursor, $search] = [max(0, (int) parameter('cursor')), parameter('search')];
    ['entries' => $entries, 'cursor' => $next] = Status::scan($space, $cursor, KEYS_PER_PAGE, $search, $namespace);
    $query = ['view' => 'keys', 'space' => $space, 'namespace' => hex($namespace), 'search' => $search];
    $wayBack = ['within' => hex($namespace), 'sought' => $search, 'place' => $cursor];
    $rows = [];
    foreach ($entries as $entry) {
        $address = ['view' => 'entry'] + address($space, $entry) + $wayBack;
        $rows[] = [
            link('<code>' . name($entry['key'], 200) . '</code>', $address),
            $entry['namespace'] === ''
                ? '' : link(name($entry['namespace'], 60), ['namespace' => hex($entry['namespace'])] + $query),
            bytes($entry['memory']),
            expiry($entry['expires'], 'never'),
            deleteButton($space, $entry, 'link'),
        ];
    }
    $columns = ['Key' => 'name', 'Namespace' => 'name minor', 'Memory' => 'number minor', 'Expires' => 'number minor'];
    $columns += ['' => 'number'];
    $nothing = $next === null
        ? 'No key was found in ' . SPACES[$space] . '. A search covers only the key space that is chosen.'
        : 'No key matches so far. The search goes on with the next page.';
    $pages = ($cursor === 0 ? '' : link('« First page', $query))
        . ($next === null ? '' : link('Next page »', $query + ['cursor' => $next]));
    $deleted = parameter('deleted') === '' ? ''
        : '<p class="note">Deleted ' . amount((int) parameter('deleted'), 'entry', 'entries') . '.</p>';
    return $deleted . searchForm($counts + [$space => 0], $space, $namespace, $search)
        . '<section>' . table($columns, $rows, $nothing) . '</section>'
        . "<div class=\"row\">$pages<div class=\"push\">" . clearButton($space, $namespace) . '</div></div>';
}

/** @param array<string, int> $counts Entries by key space. */
function searchForm(array $counts, string $chosen, ?string $namespace, string $search): string
{
    $options = '';
    foreach ($counts as $space => $count) {
        $label = SPACES[$space] . ' (' . number_format($count) . ')';
        $options .= "<option value=\"$space\"" . ($space === $chosen ? ' selected' : '') . ">$label</option>";
    }
    $namespaces = $namespace === null ? '' : '<select name="namespace" aria-label="Namespace"><option value="'
        . hex($namespace) . '">' . namespaceLabel($namespace) . '</option><option value="">All namespaces</select>';
    [$search, $label] = [htmlspecialchars($search), 'Part of a key in the chosen key space'];
    return <<<HTML
        <form class="row">
            <input type="hidden" name="view" value="keys">
            <input type="hidden" name="chosen-in" value="$chosen">
            <select name="space" aria-label="Key space">$options</select>$namespaces
            <input type="search" name="search" value="$search" placeholder="$label" aria-label="$label">
            <button class="main">Search</button>
        </form>
        HTML;
}

function entry(): string
{
    [$space, $key] = [chosenSpace(), bytesParameter('key')];
    $entry = $space === null || $key === null ? null : Status::preview($space, $key, bytesParameter('namespace') ?? '');
    if ($entry === null) {
        http_response_code(404);
        return warning('There is no such entry. It may have expired, or been evicted or deleted.');
    }
    $place = link(SPACES[$space], listOfEntry($space))
        . ($entry['namespace'] === '' ? '' : ' / ' . name($entry['namespace'], 200));
    $facts = ucfirst($entry['type']) . ' · ' . bytes($entry['memory']) . ' · '
        . ($entry['expires'] === null ? 'Never expires' : 'Expires ' . expiry($entry['expires'], ''));
    $value = $entry['text'] === '' ? '' : '<pre>' . htmlspecialchars($entry['text']) . '</pre>';
    $remark = match (true) {
        $entry['type'] === 'damaged' => 'The value is damaged, and reads as a miss until it is written again.',
        $value === '' => 'The value is too large to preview.',
        $entry['truncated'] => 'This is only the start of the value.',
        default => '',
    };
    return "<div>$place</div><section><h2><code>" . name($key, strlen($key)) . '</code></h2>'
        . "<div class=\"row\"><span class=\"faint\">$facts</span><div class=\"push\">"
        . deleteButton($space, $entry, '') . "</div></div>$value<p class=\"faint\">$remark</p></section>";
}

/**
 * @param array<string, mixed> $entry
 * @return array<string, string>
 */
function address(string $space, array $entry): array
{
    return ['space' => $space, 'namespace' => hex($entry['namespace']), 'key' => hex($entry['key'])];
}

/** @param array<string, mixed> $entry */
function deleteButton(string $space, array $entry, string $class): string
{
    $fields = ['action' => 'delete', 'token' => token()] + address($space, $entry);
    return button('Delete', $fields, "$class danger", 'Delete ' . name($entry['key'], 200) . '?');
}

function clearButton(string $space, ?string $namespace): string
{
    $what = $namespace === null ? SPACES[$space] : 'the namespace ' . namespaceLabel($namespace);
    $fields = ['action' => 'clear', 'token' => token(), 'space' => $space, 'namespace' => hex($namespace)];
    return button("Clear $what", $fields, 'danger', "Delete every entry of $what, whatever the search shows?");
}

function lockList(): string
{
    $rows = array_map(fn (array $lock): array => [
        '<code>' . name($lock['key'], 200) . '</code>',
        LOCK_KINDS[$lock['kind']],
        $lock['namespace'] === '' ? '' : name($lock['namespace'], 60),
        $lock['owner'] === null ? '' : name($lock['owner'], 60),
        expiry($lock['expires'], $lock['kind'] === 'lease' ? 'when it is released' : 'with its request'),
        unlockButton($lock),
    ], Status::locks(LOCKS_SHOWN));
    $columns = ['Name' => 'name', 'Kind' => 'minor', 'Namespace' => 'name minor', 'Owner' => 'name'];
    $columns += ['Ends at the latest' => 'number minor', '' => 'number'];
    $more = count($rows) < LOCKS_SHOWN ? '' : '<p class="faint">There may be more than these ' . LOCKS_SHOWN . '.</p>';
    $freed = ['0' => 'That lock was no longer held.', '1' => 'The lock was freed.'][parameter('freed')] ?? null;
    return ($freed === null ? '' : "<p class=\"note\">$freed</p>")
        . section('Locks that are held', table($columns, $rows, 'No lock is held.') . $more);
}

/** @param array<string, mixed> $lock */
function unlockButton(array $lock): string
{
    $fields = ['action' => 'unlock', 'token' => token(), 'kind' => $lock['kind']];
    $fields += ['namespace' => hex($lock['namespace']), 'key' => hex($lock['key'])];
    $question = 'Free ' . name($lock['key'], 200) . '? Its owner is not told, and may still be at work.';
    return button('Free', $fields, 'link danger', $question);
}

// HTML. Parameters are HTML already, but for those of name(), text() and sentence().

function document(string $body): string
{
    [$style, $script] = [STYLE, SCRIPT];
    return <<<HTML
        <!DOCTYPE html>
        <html lang="en">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta name="robots" content="noindex">
        <link rel="icon" href="data:,">
        <title>zm_cache status</title>
        <style>$style</style>
        $body
        <script>$script</script>
        </html>
        HTML;
}

function page(string $current, string $content): string
{
    $tabs = '';
    foreach (['overview', 'keys', 'locks'] as $tab) {
        $state = $tab === $current ? ' aria-current="page"' : '';
        $tabs .= "<a href=\"?view=$tab\"$state>" . ucfirst($tab) . '</a>';
    }
    $about = 'Version ' . phpversion('zm_cache') . ' on PHP ' . PHP_VERSION;
    $leave = button('Sign out', ['action' => 'sign-out', 'token' => token()], 'link');
    return document(<<<HTML
        <header><div><h1>zm_cache</h1><nav>$tabs</nav><span class="faint push">$about</span>$leave</div></header>
        <main>$content</main>
        HTML);
}

function refusal(int $status, string $title, string $reason, string $form = ''): string
{
    http_response_code($status);
    return document("<main><section class=\"narrow\"><h1>$title</h1><p>$reason</p>$form</section></main>");
}

function section(string $title, string $content): string
{
    return "<section><h2>$title</h2>$content</section>";
}

function warning(string $message): string
{
    return "<p class=\"note warning\" role=\"alert\">$message</p>";
}

/**
 * @param array<string, string> $columns The class of each, by its title.
 * @param list<list<string>> $rows
 */
function table(array $columns, array $rows, string $ifEmpty = ''): string
{
    $line = fn (string $tag, array $cells): string => '<tr>' . implode(array_map(
        fn (string $cell, string $class): string => "<$tag class=\"$class\">$cell</$tag>",
        $cells,
        $columns,
    )) . "</tr>\n";
    $body = implode(array_map(fn (array $cells): string => $line('td', $cells), $rows));
    $head = $line('th', array_keys($columns));
    return $rows === [] ? "<div class=\"faint\">$ifEmpty</div>" : "<table>$head$body</table>";
}

function bar(int $part, int $whole): string
{
    $width = sprintf('%.2F', 100 * $part / max(1, $whole));
    return "<svg class=\"bar\" aria-hidden=\"true\"><rect width=\"$width%\" height=\"100%\"/></svg>";
}

/** @param array<string, int|string|null> $query */
function link(string $label, array $query): string
{
    $address = '?' . http_build_query($query, arg_separator: '&amp;');
    return strlen($address) > MAX_LINK_BYTES ? button($label, $query, 'link') : "<a href=\"$address\">$label</a>";
}

/** @param array<string, int|string|null> $fields */
function button(string $label, array $fields, string $class, string $question = ''): string
{
    $inputs = '';
    foreach (array_filter($fields, is_scalar(...)) as $name => $value) {
        $inputs .= "<input type=\"hidden\" name=\"$name\" value=\"" . htmlspecialchars((string) $value) . '">';
    }
    return "<form method=\"post\" data-question=\"$question\">$inputs"
        . "<button class=\"$class\">$label</button></form>";
}

/** A key or a namespace as HTML, so that no two look alike. A long one keeps both ends, and gets a checksum. */
function name(string $bytes, int $maxLetters): string
{
    $letters = preg_split(preg_match('//u', $bytes) ? '//u' : '//', $bytes, flags: PREG_SPLIT_NO_EMPTY);
    if (count($letters) <= $maxLetters) {
        return $bytes === '' ? '(empty)' : text($bytes);
    }
    $half = intdiv($maxLetters, 2);
    return text(implode(array_slice($letters, 0, $half))) . '…' . text(implode(array_slice($letters, -$half)))
        . ' #' . hash('crc32b', $bytes);
}

/** Any bytes as HTML. What is invisible, would be merged or would turn the text around is written as `\xNN`. */
function text(string $bytes): string
{
    $ambiguous = '^ | $|(?<= ) |\\\\(?=x[0-9A-F]{2})';
    return htmlspecialchars(preg_replace_callback(
        preg_match('//u', $bytes) ? "/$ambiguous|(?! )[\p{Cc}\p{Cf}\p{Z}]/uD" : "/$ambiguous|[^ -~]/D",
        fn (array $match): string => '\x' . implode('\x', str_split(strtoupper(bin2hex($match[0])), 2)),
        $bytes,
    ));
}

function namespaceLabel(string $namespace): string
{
    return $namespace === '' ? '(default)' : name($namespace, 60);
}

function sentence(string $message): string
{
    $html = text(rtrim(str_starts_with($message, 'zm_cache') ? $message : ucfirst($message), '.')) . '.';
    return preg_replace('/\bzm_cache(\.\w+)+/', '<code>$0</code>', $html);
}

function amount(int $count, string $one, string $many): string
{
    return number_format($count) . ' ' . ($count === 1 ? $one : $many);
}

function percent(int $part, int $whole): string
{
    return $whole === 0 ? '–' : number_format(100 * $part / $whole, 1) . '%';
}

function bytes(int $bytes): string
{
    $power = $bytes === 0 ? 0 : min(3, intdiv(strlen(decbin($bytes)) - 1, 10));
    $number = preg_replace('/\.0$/', '', number_format($bytes / 1024 ** $power, 1));
    return "$number&nbsp;" . ['B', 'KiB', 'MiB', 'GiB'][$power];
}

function duration(int $seconds): string
{
    return match (true) {
        $seconds < 120 => max(0, $seconds) . ' s',
        $seconds < 2 * 3600 => intdiv($seconds, 60) . ' min',
        $seconds < 2 * 86400 => intdiv($seconds, 3600) . ' h',
        default => number_format(intdiv($seconds, 86400)) . ' days',
    };
}

function expiry(?int $time, string $ifNone): string
{
    return $time === null ? $ifNone : 'in ' . duration($time - time());
}

main();
