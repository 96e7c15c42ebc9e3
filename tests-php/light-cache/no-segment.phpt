--TEST--
Without a segment PHP starts, reads miss, writes give false, and phpinfo() says why
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;

require __DIR__ . '/../support/autoload.php';

$code = <<<'PHP'
    use ZM\Store\{LightCache, WorkerCache};
    echo json_encode([
        [LightCache::set('k', 1), LightCache::add('k', 1), LightCache::update('k', 1), LightCache::increment('k')],
        [LightCache::compareAndSwap('k', 1, 2), WorkerCache::set('k', 1), WorkerCache::add('k', 1)],
        [LightCache::get('k'), LightCache::isset('k'), LightCache::getExpire('k'), LightCache::unset('k')],
        [LightCache::getAll(), LightCache::getMemoryUsage(), WorkerCache::get('k'), WorkerCache::hasKey('k', 0)],
        strlen(LightCache::$last_error) > 0,
    ]), "\n";
    (new ReflectionExtension('zm_cache'))->info();
    PHP;
// The address space is too small for the segment.
$php = [PHP_BINARY, ...Php::options(['zm_cache.memory' => '2G']), '-r', $code];
echo (new Process(['prlimit', '--as=' . (1 << 30), ...$php]))->wait()->output();
?>
--EXPECTF--
%AWarning: %Szm_cache.memory%s
[[false,false,false,false],[false,false,false],[null,false,null,false],[[],0,null,false],true]
%acannot map the shared memory: %s (os error 12)%a
