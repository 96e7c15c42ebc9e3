--TEST--
A process killed at any step of any call, a save included, leaves the table and the file whole
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('CRASH_POINTS_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Stress;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$code = <<<'PHP'
    use ZM\Cache\{Internal\CrashPoint, SimpleCache};
    use ZM\Store\{Lock\SpinLock, WorkerCache};

    $cache = new SimpleCache();
    $calls = [
        'set' => fn ($value) => LightCache::set('key', $value),
        'set and mark' => fn ($value) => LightCache::set('other', $value, -2) && LightCache::update('key', $value),
        'swap' => fn ($value) => LightCache::compareAndSwap('key', LightCache::get('key'), $value),
        'pool' => fn ($value) => $cache->set('key', $value, 100) && $cache->clear() && LightCache::set('key', $value),
        'lock' => fn ($value) => SpinLock::transaction('lock', fn () => LightCache::set('key', $value)),
        'save' => fn ($value) => LightCache::set('key', $value) && LightCache::savePersistence(),
    ];
    $inFile = fn () => json_decode(file_get_contents($argv[1]), true, flags: JSON_THROW_ON_ERROR)['key'];
    $reset = function () use ($cache): int {
        LightCache::removePersistence('other');
        LightCache::unset('other');
        $cache->clear();
        LightCache::set('key', ['old'], -2) && LightCache::savePersistence() || print(LightCache::$last_error);
        return Status::get()['memory_used'];
    };
    WorkerCache::set('bystander', Samples::rows(3));
    $used = $reset();
    foreach ($calls as $name => $call) {
        for ($step = 1, $status = 137; $status === 137; $step += 1 + intdiv($step, (int) getenv('DENSITY'))) {
            $status = (new Fork(function () use ($step, $call): void {
                CrashPoint::signalAt($step, SIGKILL);
                $call(['new', 'value']);
                CrashPoint::signalAt(0, SIGKILL);
            }))->wait();
            $allowed = $status === 0 ? [['new', 'value']] : [['old'], ['new', 'value']];
            $faults = array_keys(array_filter([
                'broken' => Status::verify() !== [],
                'wrong value' => !in_array(LightCache::get('key'), $allowed, true),
                'wrong file' => !in_array($inFile(), $name === 'save' ? $allowed : [['old']], true),
                'bystander lost' => WorkerCache::get('bystander') !== Samples::rows(3),
                'still locked' => !(SpinLock::tryLock('lock') && SpinLock::unlock('lock')),
                'space lost' => $reset() !== $used,
                'not saved again' => $inFile() !== ['old'],
            ]));
            $faults && print("$name, step $step: " . implode(', ', $faults) . "\n");
        }
        Show::fact("$name, status once no kill is left", $status);
        Show::fact("$name, over 10 steps", $step > 10);
    }
    PHP;
putenv('DENSITY=' . Stress::size(short: 40, long: 10_000));
$ini = ['zm_cache' => false, 'extension' => [getenv('CRASH_POINTS_SO')], 'zm_cache.memory' => '1M'] + $file->ini();
$start = PersistenceFile::PRELUDE . 'use ZM\Cache\Test\{Fork, Samples, Show}; require "' . __DIR__ . '/../support/autoload.php";';
echo Php::start($start . $code, $ini, [$file->path])->wait(170)->output();
?>
--EXPECT--
set, status once no kill is left: 0
set, over 10 steps: true
set and mark, status once no kill is left: 0
set and mark, over 10 steps: true
swap, status once no kill is left: 0
swap, over 10 steps: true
pool, status once no kill is left: 0
pool, over 10 steps: true
lock, status once no kill is left: 0
lock, over 10 steps: true
save, status once no kill is left: 0
save, over 10 steps: true
