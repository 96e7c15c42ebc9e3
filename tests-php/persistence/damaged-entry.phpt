--TEST--
A damaged entry is logged, keeps its last saved value, and stops no save of the others
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$file = new PersistenceFile();
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '8M'];
echo $file->run(<<<'PHP'
    use ZM\Cache\Test\Damage;
    LightCache::set('marked', ['good'], -2);
    LightCache::set('expiring', ['good too'], 1000);
    LightCache::savePersistence();
    LightCache::update('marked', [Damage::TARGET]);
    LightCache::update('expiring', [[Damage::TARGET]]);
    LightCache::set('never saved', [Damage::TARGET], -2);
    Damage::inflict(ini_get('zm_cache.shm_path'));
    foreach ([1, 2] as $healthy) {
        LightCache::set('healthy', $healthy, -2);
        Show::fact('saved', LightCache::savePersistence(), json_decode(file_get_contents($argv[1]))->healthy);
    }
    LightCache::set('healthy', 'at the end');
    PHP, $ini);
echo $file->run('Show::fact("loaded", LightCache::getAll(), LightCache::getExpire("expiring") > 0);');

echo $file->run('LightCache::set("marked", "new"); LightCache::unset("expiring"); LightCache::unset("never saved");', $ini);
echo $file->run('Show::fact("after new writes", LightCache::getAll());');
?>
--EXPECTF--
saved: true 1
saved: true 2
zm_cache: saving DIR/_cache.json: these entries are damaged, and keep their last saved values: "expiring" (%s), "marked" (%s), "never saved" (%s)
zm_cache: saving DIR/_cache.json: these entries are damaged, %s
zm_cache: saving DIR/_cache.json: these entries are damaged, %s
loaded: {"expiring":["good too"],"healthy":"at the end","marked":["good"]} true
after new writes: {"healthy":"at the end","marked":"new"}
