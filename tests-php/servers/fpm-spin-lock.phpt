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
echo 'count: ', $fpm->get($page('echo LightCache::get("n"), "\n";'));

$take = $page('var_export(SpinLock::lock("a", 30));');
$endings = ['its end' => '', 'exit' => 'exit;', 'a fatal error' => 'ini_set("memory_limit", "4M"); str_repeat("x", 1 << 23);'];
foreach ($endings as $name => $ending) {
    $fpm->send($page("SpinLock::lock('a'); SpinLock::transaction('b', function () { $ending });"))->response();
    echo "free after $name: ", $fpm->get($take), $fpm->get($page('var_export(SpinLock::lock("b", 30));')), "\n";
}

$holder = $fpm->send($page('SpinLock::lock("a"); LightCache::set("holder", getmypid()); sleep(100);'));
$pid = Wait::until(fn () => (int) $fpm->get($page('echo LightCache::get("holder");')), 'the holder');
$waiter = $fpm->send($take);
echo 'taken while held: ', $fpm->get($page('var_export(SpinLock::lock("a", 0.05));')), "\n";
posix_kill($pid, SIGKILL);
Show::fact('the waiter after a kill, and crashes', $waiter->response()->text(), $fpm->crashes());
?>
--EXPECT--
count: 40000
free after its end: truetrue
free after exit: truetrue
free after a fatal error: truetrue
taken while held: false
the waiter after a kill, and crashes: "true" []
