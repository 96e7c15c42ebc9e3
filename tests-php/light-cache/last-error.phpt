--TEST--
Each write that gives false leaves a reason in $last_error, for this process only
--INI--
error_log=/dev/null
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

LightCache::set('key', 1);
$writes = [
    'add' => fn () => LightCache::add('key', 2),
    'update' => fn () => LightCache::update('absent', 2),
    'compareAndSwap' => fn () => LightCache::compareAndSwap('key', 5, 2),
];
foreach ($writes as $method => $write) {
    LightCache::$last_error = '';
    Show::fact($method, $write());
    Show::fact('has a reason', LightCache::$last_error !== '');
}

$alias = &LightCache::$last_error;
LightCache::set(str_repeat('k', 65), 1);
Show::fact('a reference sees the reason', str_contains($alias, '64'));

$alias = 'ours';
Fork::map(1, fn () => LightCache::set("\0", 1));
Show::fact("after a child's failed write", LightCache::$last_error);
?>
--EXPECT--
add: false
has a reason: true
update: false
has a reason: true
compareAndSwap: false
has a reason: true
a reference sees the reason: true
after a child's failed write: "ours"
