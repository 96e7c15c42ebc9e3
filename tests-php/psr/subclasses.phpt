--TEST--
A subclass may have its own constructor, and members with the names that AtomicCache and origins use
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new class ('mine', 60, 'web') extends SimpleCache {
    public function __construct(string $namespace, ?int $defaultTtl, public string $origin)
    {
        parent::__construct($namespace, $defaultTtl);
    }

    public function add(array $values): void
    {
        $this->setMultiple($values);
    }
};
$pool = new class extends CachePool {
    public array $origin = ['cli'];

    public function __construct()
    {
    }
};
$cache->add(['key' => 1]);
$pool->save($pool->getItem('key')->set(2));
Show::values($cache->origin, (new SimpleCache('mine'))->get('key'), $pool->origin, (new SimpleCache())->get('key'));

// As the first release serialized it.
$old = 'O:20:"ZM\Cache\SimpleCache":1:{s:31:"' . "\0ZM\Cache\SimpleCache\0" . 'namespace";s:4:"mine";}';
Show::values(unserialize($old)->get('key'));
?>
--EXPECT--
"web" 1 ["cli"] 2
1
