--TEST--
Symfony's three adapters work over the table, also under TagAwareAdapter and in a chain before a real Redis
--EXTENSIONS--
igbinary
redis
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use Symfony\Component\Cache\Adapter\ApcuAdapter;
use Symfony\Component\Cache\Adapter\ChainAdapter;
use Symfony\Component\Cache\Adapter\ProxyAdapter;
use Symfony\Component\Cache\Adapter\Psr16Adapter;
use Symfony\Component\Cache\Adapter\RedisAdapter;
use Symfony\Component\Cache\Adapter\TagAwareAdapter;
use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';
require __DIR__ . '/fixtures/cache-component.php';

$adapters = [
    fn (string $namespace) => new ApcuAdapter($namespace),
    fn (string $namespace) => new Psr16Adapter(new SimpleCache("psr16.$namespace")),
    fn (string $namespace) => new ProxyAdapter(new CachePool("psr6.$namespace")),
];
$compute = fn (string $value) => function ($item) use ($value): string {
    $item->expiresAfter(100);
    return $value;
};
foreach ($adapters as $adapter) {
    Show::values($adapter('app')->get('key', $compute('first')), $adapter('app')->get('key', $compute('second')));
    Show::values($adapter('app')->delete('key'), $adapter('app')->get('key', $compute('third')));

    $tagged = new TagAwareAdapter($adapter('tags'));
    $tagged->save($tagged->getItem('apple')->set(1)->tag('fruit'));
    $tagged->save($tagged->getItem('leek')->set(2)->tag('vegetable'));
    (new Fork(fn () => (new TagAwareAdapter($adapter('tags')))->invalidateTags(['fruit'])))->result();
    $tagged = new TagAwareAdapter($adapter('tags'));
    Show::values($tagged->getItem('apple')->get(), $tagged->getItem('leek')->get());

    $server = new RedisServer();
    $far = new RedisAdapter($server->phpredis());
    $chain = new ChainAdapter([$adapter('near'), $far], 10);
    $far->get('from-afar', $compute('far'));
    Show::values($chain->get('from-afar', $compute('no')), $chain->get('new', $compute('both')), $far->getItem('new')->get());
    $server->stop();
    Show::values($chain->getItem('from-afar')->get(), $chain->getItem('new')->get());
}
?>
--EXPECT--
"first" "first"
true "third"
null 2
"far" "both" "both"
"far" "both"
"first" "first"
true "third"
null 2
"far" "both" "both"
"far" "both"
"first" "first"
true "third"
null 2
"far" "both" "both"
"far" "both"
