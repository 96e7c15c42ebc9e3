--TEST--
Lifetimes and stamps are in whole seconds, and apc.use_request_time stops the clock
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$before = time();
apcu_inc('short', ttl: 1);
apcu_cas('short', 1, 2);
apcu_store('long', 1, PHP_INT_MAX);
$info = fn (string $key, string $field): ?int => apcu_key_info($key)[$field] ?? null;
$created = $info('long', 'creation_time');
Show::fact('created now', $created >= $before && $created <= time());
Show::fact('changed then', $info('long', 'mtime') === $created);
Show::fact('the longest lifetime', $info('long', 'ttl'));

ini_set('apc.use_request_time', '1');
apcu_store('stopped', [1], 1);
Show::fact("created at the request's time", $info('stopped', 'creation_time') === $_SERVER['REQUEST_TIME']);
ini_set('apc.use_request_time', '0');

// A miss is judged by the time after it and a hit by the time before it, so a slow machine cannot fail this.
apcu_store('exact', 1, 1);
$end = ($info('exact', 'creation_time') ?? 0) + 2;
do {
    [$start, $isHit, $finish] = [time(), apcu_exists('exact'), time()];
    ($isHit ? $start < $end : $finish >= $end) || print("expired at the wrong time\n");
    usleep(5000);
} while ($isHit);

Show::fact('left', apcu_fetch(['short', 'stopped', 'long']));
Show::fact('info of an expired key', apcu_key_info('short'));
Show::fact('deleting it', apcu_delete('short'));
Show::fact('iterating over it', iterator_count(new APCUIterator('/^s/')));
Show::fact('incremented', apcu_inc('long', ttl: 1));
Show::fact('changed later', $info('long', 'mtime') >= $created + 2);
Show::fact('created as before', $info('long', 'creation_time') === $created);
Show::fact('lifetime kept', $info('long', 'ttl'));
ini_set('apc.use_request_time', '1');
Show::fact('with the clock stopped', apcu_fetch('stopped'));
Show::fact('among many', apcu_fetch(['stopped', 'x', 'y']));
Show::fact('add', apcu_add('stopped', 2));
Show::fact('store with a lifetime past', apcu_store('stopped', 3, -1));
Show::fact('exists', apcu_exists('stopped'));
?>
--EXPECT--
created now: true
changed then: true
the longest lifetime: 9223372036854775807
created at the request's time: true
left: {"long":1}
info of an expired key: null
deleting it: false
iterating over it: 0
incremented: 2
changed later: true
created as before: true
lifetime kept: 9223372036854775807
with the clock stopped: [1]
among many: {"stopped":[1]}
add: false
store with a lifetime past: true
exists: false
