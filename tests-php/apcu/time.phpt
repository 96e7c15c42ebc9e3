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
Show::values($created >= $before && $created <= time(), $info('long', 'mtime') === $created, $info('long', 'ttl'));

ini_set('apc.use_request_time', '1');
apcu_store('stopped', [1], 1);
Show::values($info('stopped', 'creation_time') === $_SERVER['REQUEST_TIME']);
ini_set('apc.use_request_time', '0');

// A miss is judged by the time after it and a hit by the time before it, so a slow machine cannot fail this.
apcu_store('exact', 1, 1);
$end = ($info('exact', 'creation_time') ?? 0) + 2;
do {
    [$start, $isHit, $finish] = [time(), apcu_exists('exact'), time()];
    ($isHit ? $start < $end : $finish >= $end) || print("expired at the wrong time\n");
    usleep(5000);
} while ($isHit);

Show::values(apcu_fetch(['short', 'stopped', 'long']), apcu_key_info('short'), apcu_delete('short'), iterator_count(new APCUIterator('/^s/')));
Show::values(apcu_inc('long', ttl: 1), $info('long', 'mtime') >= $created + 2, $info('long', 'creation_time') === $created, $info('long', 'ttl'));
ini_set('apc.use_request_time', '1');
Show::values(apcu_fetch('stopped'), apcu_fetch(['stopped', 'x', 'y']), apcu_add('stopped', 2), apcu_store('stopped', 3, -1), apcu_exists('stopped'));
?>
--EXPECT--
true true 9223372036854775807
true
{"long":1} null false 0
2 true true 9223372036854775807
[1] {"stopped":[1]} false true false
