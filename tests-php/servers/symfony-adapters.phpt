--TEST--
Symfony's ProxyAdapter, TagAwareAdapter and ChainAdapter (before a real Redis) work over the pool
--EXTENSIONS--
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Symfony\Component\Cache\Adapter\ChainAdapter;
use Symfony\Component\Cache\Adapter\ProxyAdapter;
use Symfony\Component\Cache\Adapter\RedisAdapter;
use Symfony\Component\Cache\Adapter\TagAwareAdapter;
use ZM\Cache\CachePool;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

require 'Symfony/Component/Cache/autoload.php';
// Debian's autoloader for Symfony 6 misses this class, whose name is one byte that is not ASCII.
if ($wrapper = stream_resolve_include_path('Symfony/Component/Cache/Traits/ValueWrapper.php')) {
    require $wrapper;
}

$proxy = fn (string $namespace) => new ProxyAdapter(new CachePool($namespace));
$compute = fn (string $value) => function ($item) use ($value): string {
    $item->expiresAfter(100);
    return $value;
};
Show::values($proxy('app')->get('key', $compute('first')), $proxy('app')->get('key', $compute('second')));
Show::values($proxy('app')->delete('key'), $proxy('app')->get('key', $compute('third')));

$tagged = new TagAwareAdapter($proxy('tags'));
$tagged->save($tagged->getItem('apple')->set(1)->tag('fruit'));
$tagged->save($tagged->getItem('leek')->set(2)->tag('vegetable'));
(new Fork(fn () => (new TagAwareAdapter($proxy('tags')))->invalidateTags(['fruit'])))->result();
$tagged = new TagAwareAdapter($proxy('tags'));
Show::values($tagged->getItem('apple')->get(), $tagged->getItem('leek')->get());

$server = new RedisServer();
$far = new RedisAdapter($server->phpredis());
$chain = new ChainAdapter([$proxy('near'), $far], 10);
$far->get('from-afar', $compute('far'));
Show::values($chain->get('from-afar', $compute('no')), $chain->get('new', $compute('both')), $far->getItem('new')->get());
$server->stop();
Show::values($chain->getItem('from-afar')->get(), $chain->getItem('new')->get());
?>
--EXPECT--
"first" "first"
true "third"
null 2
"far" "both" "both"
"far" "both"
