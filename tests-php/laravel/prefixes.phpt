--TEST--
A store reads and flushes only its own prefix
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Laravel\Store;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application(['cache' => ['stores' => ['other' => ['driver' => 'zm', 'prefix' => 'other']]]]);

(new SimpleCache('laravel'))->set('key', ['of the copied store', null]);
Cache::put('key', 'own', 60);
Cache::store('other')->put('key', 'other', 60);
Show::fact('flush', Cache::flush());
Show::fact('own', Cache::get('key'));
Show::fact('another prefix', Cache::store('other')->get('key'));
Show::fact('no prefix', (new Store())->get('key'));
Show::fact('entries left', Status::clear('pools'));
?>
--EXPECT--
flush: true
own: null
another prefix: "other"
no prefix: null
entries left: 2
