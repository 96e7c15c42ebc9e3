--TEST--
A pool in a garbage cycle is collected, and commits even if a subclass has dropped its destructor
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$pool = new class extends CachePool {
    public mixed $self;

    public function __destruct()
    {
    }
};
$pool->self = [$pool];
$rows = Samples::rows(3);
$pool->saveDeferred($pool->getItem('key')->set(Samples::rows(3)));
$weak = WeakReference::create($pool);
unset($pool);
gc_collect_cycles();
Show::fact('the pool', $weak->get());
Show::fact('its item was committed', (new SimpleCache())->get('key') === $rows);
?>
--EXPECT--
the pool: null
its item was committed: true
