--TEST--
LightCache holds at least as many keys as a Swoole\Table with the same settings
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::run(<<<'PHP'
    use ZM\Store\LightCache;
    foreach ([[1, 0.6], [64, 0.0], [512, 0.6], [300, 3.0]] as [$size, $proportion]) {
        $table = new Swoole\Table($size, $proportion);
        $table->column('value', Swoole\Table::TYPE_INT);
        $table->create();
        array_map(LightCache::unset(...), array_keys(LightCache::getAll()));
        LightCache::init(['size' => $size, 'hash_conflict_proportion' => $proportion]);
        for ($i = 0; $i < 8000; $i++) {
            @$table->set('k' . md5("$i"), ['value' => 1]);
            LightCache::set('k' . md5("$i"), 1);
        }
        echo "size $size: ", count($table), ' ', count(LightCache::getAll()), "\n";
    }
    PHP, ['extension' => getenv('SWOOLE_SO')])->output();
?>
--EXPECT--
size 1: 102 103
size 64: 76 77
size 512: 819 820
size 300: 1024 1024
