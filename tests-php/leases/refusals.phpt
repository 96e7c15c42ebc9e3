--TEST--
A lease that cannot be had throws, and says why
--INI--
error_log=/dev/null
zm_cache.memory=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Leases;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$leases = new Leases('app');
Show::attempt('no lifetime', fn () => $leases->acquire('job', 'ann', 0));
Show::attempt('a huge owner', fn () => $leases->acquire('job', str_repeat('o', 4 << 20)));
$noTable = ['zm_cache.shm_path' => TempDir::create() . '/absent/table'];
Show::fact('says that there is no table', str_contains(Php::run('(new ZM\Cache\Leases())->acquire("a", "b");', $noTable)->stdout, 'cannot use leases: no shared memory'));
?>
--EXPECT--
no lifetime: ValueError: ZM\Cache\Leases::acquire(): Argument #3 ($ttl) must be greater than 0, or null
a huge owner: ZM\Cache\Exception\CacheException: cannot use leases: the value is larger than the shared memory; raise zm_cache.memory
says that there is no table: true
