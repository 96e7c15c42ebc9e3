--TEST--
A lock ends with its lifetime, by force, or by flushLocks()
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();

Show::fact('taken again after its lifetime', [Cache::lock('brief', 1)->get(), Cache::lock('brief', 0, 7)->block(60)]);
Show::fact('the end of one without', Status::locks()[0]['expires']);
Cache::lock('brief')->forceRelease();
Show::fact('after forceRelease', Status::locks());
Show::fact('a long name', Cache::lock(str_repeat('long', 9000))->get());
Show::fact('flushLocks', [Cache::getStore()->flushLocks(), Status::locks()]);
?>
--EXPECT--
taken again after its lifetime: [true,true]
the end of one without: null
after forceRelease: []
a long name: true
flushLocks: [true,[]]
