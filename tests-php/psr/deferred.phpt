--TEST--
Deferred items are frozen, private to their pool, and committed however the request ends
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

[$pool, $other, $object] = [new CachePool(), new SimpleCache(), (object) ['n' => 1]];
$pool->saveDeferred($pool->getItem('7')->set($object));
$object->n = 2;
Show::fact('frozen, and not yet shared', $pool->getItem('7')->get(), $other->has('7'));
unset($pool);
Show::fact('committed by the destructor', $other->get('7'));

$pool = new CachePool();
Show::fact('its own pool sees it', $pool->saveDeferred($pool->getItem('key')->set('deferred')), $pool->getItem('key')->get());
$pool->save($pool->getItem('key')->set('saved later'));
Show::fact('a later save wins', $pool->commit(), $other->get('key'));

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '2M', 'memory_limit' => '8M'];
$start = '$pool = new ZM\Cache\CachePool(); $defer = fn () => $pool->saveDeferred($pool->getItem("key")->set($argv[1]));';
$endings = [
    'exit' => '$defer(); exit;',
    'exception' => '$defer(); throw new Exception();',
    'fatal error' => '$defer(); str_repeat("x", 1 << 30);',
    'clone' => '$pool = clone $pool; $pool->saveDeferred($pool->getItem("key")->set("clone")); str_repeat("x", 1 << 30);',
    'late destructor' => '$late = new class ($defer) {
        function __construct(public $defer) {}
        function __destruct() { ($this->defer)(); }
    }; $alias = $late;',
];
foreach ($endings as $name => $ending) {
    Php::run($start . $ending, $ini, [$name]);
    echo Php::run('echo (new ZM\Cache\SimpleCache())->get("key");', $ini)->output(), "\n";
}
?>
--EXPECT--
frozen, and not yet shared: {"n":1} false
committed by the destructor: {"n":1}
its own pool sees it: true "deferred"
a later save wins: true "saved later"
exit
exception
fatal error
clone
late destructor
