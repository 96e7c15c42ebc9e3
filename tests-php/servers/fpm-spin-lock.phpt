--TEST--
Under FPM a lock makes a counter exact, and ends with its holder's request or process
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(workers: 4);
$page = fn (string $code) => $fpm->page('use ZM\Store\{LightCache, Lock\SpinLock}; ' . $code);
$fpm->getMany($page(<<<'PHP'
    for ($i = 0; $i < 100; $i++) {
        SpinLock::lock('n');
        LightCache::set('n', LightCache::get('n') + 1);
        SpinLock::unlock('n');
    }
    PHP), count: 400, concurrency: 4);
echo $fpm->get($page('echo LightCache::get("n"), "\n";'));

$take = $page('var_export(SpinLock::lock("a", 30));');
$endings = ['', 'exit;', 'ini_set("memory_limit", "4M"); str_repeat("x", 1 << 23);'];
foreach ($endings as $ending) {
    $fpm->send($page("SpinLock::lock('a'); SpinLock::transaction('b', function () { $ending });"))->response();
    echo $fpm->get($take), $fpm->get($page('var_export(SpinLock::lock("b", 30));')), "\n";
}

$holder = $fpm->send($page('SpinLock::lock("a"); LightCache::set("holder", getmypid()); sleep(100);'));
$pid = Wait::until(fn () => (int) $fpm->get($page('echo LightCache::get("holder");')), 'the holder');
$waiter = $fpm->send($take);
echo $fpm->get($page('var_export(SpinLock::lock("a", 0.05));')), "\n";
posix_kill($pid, SIGKILL);
Show::values($waiter->response()->text(), $fpm->crashes());
?>
--EXPECT--
40000
truetrue
truetrue
truetrue
false
"true" []
